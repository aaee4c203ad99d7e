/* The note of an index of files. What can be read from one must be read again once it is written.
 */
#include "fuzzing.h"
#include "walk/recipe.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    hf_index_recipe recipe, again;
    if (hf_read_recipe((hf_bytes){data, size}, &recipe) == HF_OK && recipe.roots) {
        hf_bytes note = hf_write_recipe(&recipe);
        assert_int_equal(hf_read_recipe(note, &again), HF_OK);
        assert_true(again.root_count == recipe.root_count &&
                    again.glob_count == recipe.glob_count &&
                    again.heeds_gitignore == recipe.heeds_gitignore);
        for (size_t i = 0; i < recipe.root_count; i++)
            assert_string_equal(again.roots[i].name, recipe.roots[i].name);
        for (size_t i = 0; i < recipe.glob_count; i++) {
            assert_int_equal(again.globs[i].kind, recipe.globs[i].kind);
            assert_string_equal(again.globs[i].text, recipe.globs[i].text);
        }
        hf_recipe_free(&again);
        free((void *)note.data);
    }
    hf_recipe_free(&recipe);
    return 0;
}
