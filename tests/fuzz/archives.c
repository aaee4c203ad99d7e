/* Any bytes can be asked what they are, and a damaged archive is read within its bounds. A member
 * of a zip that ends without a fault has the text that was put in. */
#include "fuzzing.h"
#include "io/archive.h"

#define IN_FOLDER(command)                                                                         \
    "cd $(mktemp -d); seq 40 >a; seq 40 >b; " command "; cat t.zip; rm -r $PWD"
static const char *const RECIPES[] = {
    IN_FOLDER("zip -qX t a b"),       IN_FOLDER("zip -q0 t a b"),
    IN_FOLDER("zip -q -fz t a b"),    IN_FOLDER("zip -qX - a b | cat >t.zip"),
    IN_FOLDER("zip -qZ bzip2 t a b"), IN_FOLDER("tar cf t.zip -b1 a b"),
    IN_FOLDER("ar rcS t.zip a b"),    IN_FOLDER("ls a b | cpio --quiet -oH newc -C1 >t.zip")};
enum { ZIPS = 5 };

static void read_member(hf_member *member, bool has_checksum) {
    hf_input input = hf_member_open(member);
    hf_bytes text = output_of("seq 40");
    if (has_checksum && input.source->read_at && input.source->length > 0) {
        assert_int_equal(input.source->length, text.size);
        assert_memory_equal(member->held, text.data, text.size);
    }
    uint8_t buffer[4096];
    size_t got = 1;
    for (int i = 0; input.source->read && got > 0 && i < 100; i++)
        input.source->read(buffer, sizeof buffer, &got, input.source->context);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    hf_packing_of(data, size);
    hf_bytes input = {data, size};
    size_t recipe = take_byte(&input) % COUNT_OF(RECIPES);
    hf_bytes sample = output_of(RECIPES[recipe]);
    uint8_t *file = memcpy(malloc(sample.size), sample.data, sample.size);
    size_t file_size = sample.size - take_byte(&input) / 192 * (sample.size / 3);
    apply_edits(input, file, file_size);

    hf_unpacker unpacker = {.may_be_compressed = true};
    hf_input path = {.name = as_file((hf_bytes){file, file_size})};
    assert_int_equal(hf_source_open(&unpacker.source, AT_FDCWD, &path), 0);
    hf_packing packing = hf_unpacker_peek(&unpacker);
    hf_fault fault = {0};
    hf_archive *archive = packing ? hf_archive_new(&unpacker, packing, &fault) : NULL;
    for (hf_member *member; archive && (member = hf_archive_next(archive)); hf_member_free(member))
        read_member(member, recipe < ZIPS && !member->needs_stream);
    hf_archive_free(archive);
    hf_fault_free(&fault);
    hf_unpacker_close(&unpacker);
    free(file);
    return 0;
}
