/* Indexes of the kind FUZZED_KIND with edits, mostly under valid checksums. Any question, and an
 * update, must end in an answer or a status. */
#include <stdio.h>
#define XXH_INLINE_ALL
#include <xxhash.h>

#include "fuzzing.h"
#include "index_support.h"

enum { QUERY_SIZE = 150 };
static const hf_index_kind KIND = FUZZED_KIND;
static uint8_t text[900];
static const text_list LIST = {{{text, 500}, {text, 0}, {text + 400, 500}}, 3};

static hf_index_options options_for(size_t variant) {
    hf_index_options options = HF_INDEX_OPTIONS_INIT;
    options.kind = KIND;
    options.memory = variant ? 3000 : 8000;
    options.piece_size = 90;
    return options;
}

/* A sample that the first release wrote. */
static built_index of_version_1(void) {
    static uint8_t bytes[1 << 16];
    FILE *file = fopen(
        KIND == HF_INDEX_TRIGRAM ? SAMPLES "/v1-trigram.idx" : SAMPLES "/v1-suffix.idx", "rb");
    assert_non_null(file);
    built_index built = {.file.data = bytes, .size = fread(bytes, 1, sizeof bytes, file)};
    assert_true(feof(file) && fclose(file) == 0);
    return built;
}

/* Its first source has grown and its second has been emptied, so it has a seam and dead rows. */
static built_index updated_in_place(void) {
    text_list earlier = {{{text, 450}, {text + 7, 60}, {text + 400, 500}}, 3};
    built_index old = build_index(&earlier, options_for(0)), built;
    index_update update = {
        old.index, 4, 3, {KIND == HF_INDEX_TRIGRAM ? NULL : old.file.data, old.size}};
    assert_int_equal(try_to_build(&built, &LIST, options_for(0), update), HF_OK);
    free_index(old);
    return built;
}

static built_index original(size_t variant) {
    static built_index made[4];
    if (!made[variant].size) {
        seed_random(0);
        for (size_t i = 0; i < sizeof text; i++)
            text[i] = (uint8_t) "aaaabbc\n\xFF"[random_below(9)];
        made[variant] = variant == 3 && KIND != HF_INDEX_FM ? of_version_1()
                        : variant >= 2                      ? updated_in_place()
                                       : build_index(&LIST, options_for(variant));
    }
    return made[variant];
}

static void mend_checksums(uint8_t *file, size_t size) {
    if (file[8] > 1)
        memcpy(file + 248, &(uint64_t){XXH3_64bits(file, 248)}, 8);
    size_t pages = (size + 4103) / 4104, body = size - 8 * pages;
    for (size_t page = 0; page < pages; page++) {
        size_t start = page          ? page * 4096
                       : file[8] > 1 ? 256
                                     : 0,
               end = page + 1 < pages ? (page + 1) * 4096 : body;
        uint64_t sum = XXH3_64bits(file + start, end - start) + page;
        memcpy(file + body + 8 * page, &sum, sizeof sum);
    }
}

static int check_span(const hf_span *span, void *index) {
    assert_true(span->source < hf_index_about(index)->sources && span->start <= span->end);
    return 0;
}

static int check_place(const hf_place *place, void *index) {
    const void *byte;
    assert_true(place->source < hf_index_about(index)->sources);
    hf_index_text(index, *place, 1, &byte);
    hf_index_read(index, *place, 3, (uint8_t[3]){0});
    return 0;
}

static int check_repeat(const hf_repeat *repeat, void *index) {
    return check_place(&repeat->places[repeat->listed - 1], index);
}

static int check_passage(const hf_passage *passage, void *index) {
    assert_true(passage->start < passage->end && passage->end <= QUERY_SIZE);
    return check_place(&passage->place, index);
}

static void ask(hf_index *index, hf_bytes file, uint8_t how) {
    hf_bytes patterns[] = {
        {text + how, 1 + how % 5U}, {text + 30, 7}, {"aabba", 5}, {text + 410, 40}};
    size_t number;
    uint64_t count;
    hf_place place;
    hf_index_find_source(index, "c", &number);
    for (const hf_bytes *one = patterns; one < patterns + COUNT_OF(patterns); one++) {
        hf_index_candidates(
            index, &(hf_index_query){sizeof(hf_index_query), one, 1, how & 4U, how & 8U, how & 16U},
            check_span, index);
        hf_index_count(index, one->data, one->size, &count);
        hf_index_locate(index, one->data, one->size, check_place, index);
        if (hf_index_longest(index, one->data, one->size, &number, &place) == HF_OK)
            check_place(&place, index);
    }
    if (how & 64)
        hf_index_passages(index, text + 380, QUERY_SIZE, 1 + how % 9U, check_passage, index);
    if (how & 32)
        hf_index_repeats(index, 5, 1 << 24, check_repeat, index);
    built_index updated;
    index_update update = {index, how % 8, 7, how & 8 ? file : (hf_bytes){0}};
    if (how >= 224 && try_to_build(&updated, &LIST, options_for(how & 16), update) == HF_OK)
        free_index(updated);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    hf_bytes input = {data, size};
    uint8_t how = take_byte(&input);
    built_index built = original(take_byte(&input) % 4);
    uint8_t *file = malloc(built.size);
    assert_non_null(file);
    apply_edits(input, memcpy(file, built.file.data, built.size), built.size);
    if (how > 1)
        mend_checksums(file, built.size);
    hf_index *index;
    if (hf_index_open(file, built.size, &index) == HF_OK)
        ask(index, (hf_bytes){file, built.size}, how);
    hf_index_close(index);
    free(file);
    return 0;
}
