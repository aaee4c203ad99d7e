/* Fails each allocation of each kind of work in turn. */
#include <hayfork/grid.h>
#include <hayfork/signature.h>

#include "failing_memory.h"
#include "index_support.h"
#include "oracle.h"

static uint8_t text[70000];
static hf_bytes patterns[60];
static hf_options options;
static size_t pattern_count;

static hf_status iterate(const hf_matcher *matcher, size_t size, uint64_t *answer) {
    hf_iterator *iterator;
    hf_match match;
    hf_status status = hf_iterator_new(matcher, text, size, &iterator);
    while (status == HF_OK && (status = hf_iterator_next(iterator, &match)) == HF_OK)
        ++*answer;
    hf_iterator_free(iterator);
    return status == HF_NOT_FOUND ? HF_OK : status;
}

/* Frees the matcher. */
static hf_status search_with(hf_status status, hf_matcher *matcher, uint64_t *answer) {
    enum { SIZE = 6000 };
    hf_stream *stream = NULL;
    assert_true((status == HF_OK) == (matcher != NULL));
    if (status == HF_OK)
        status = hf_scan(matcher, text, SIZE, count_match, answer);
    if (status == HF_OK)
        status = hf_stream_new(matcher, &stream);
    if (status == HF_OK)
        status = hf_stream_feed(stream, text, SIZE, count_match, answer);
    if (status == HF_OK)
        status = hf_stream_finish(stream, count_match, answer);
    if (status == HF_OK)
        status = iterate(matcher, SIZE, answer);
    hf_stream_free(stream);
    hf_free(matcher);
    return status;
}

static hf_status compile_and_search(uint64_t *answer) {
    hf_matcher *matcher;
    hf_status status = hf_compile(patterns, pattern_count, &options, &matcher);
    return search_with(status, matcher, answer);
}

/* Near misses, so that the fallbacks are built too. */
static int set_up(void **state) {
    (void)state;
    for (size_t i = 0; i < sizeof text; i++)
        text[i] = i % 2500 == 700 ? 'c' : i % 2500 == 701 || i == 20 ? '\n' : 'a';
    for (size_t i = 0; i < COUNT_OF(patterns); i++)
        patterns[i] = i ? (hf_bytes){text + 701 - 11 * i, 11 * i} : (hf_bytes){text, 20};
    return 0;
}

TEST(matchers) {
    static const uint32_t flags[] = {0, HF_IGNORE_CASE, HF_WHOLE_LINES | HF_IGNORE_CASE};
    for (hf_engine engine = HF_ENGINE_AUTO; engine <= HF_ENGINE_BACKWARD; engine++)
        for (size_t i = 0; i < 2 * COUNT_OF(flags); i++) {
            uint64_t answer = 0;
            options =
                (hf_options){sizeof options, (hf_rule)(i % 3), flags[i / 2], engine, .seed = 1};
            pattern_count = i % 2 ? COUNT_OF(patterns) : 1;
            if (compile_and_search(&answer) != HF_ERROR_UNSUPPORTED)
                fail_each_allocation(compile_and_search);
        }
}

static saved_set saved;

static hf_status load_and_search(uint64_t *answer) {
    hf_matcher *matcher;
    hf_status status = hf_load(saved.data, saved.size, NULL, &matcher);
    return search_with(status, matcher, answer);
}

TEST(saved_sets) {
    hf_matcher *matcher;
    assert_int_equal(hf_compile(patterns, COUNT_OF(patterns), NULL, &matcher), HF_OK);
    saved = save_to_memory(matcher);
    hf_free(matcher);
    fail_each_allocation(load_and_search);
    free(saved.data);
}

static hf_status search_signatures(uint64_t *answer) {
    hf_bytes list[] = {bytes_of("61 [1-9] 61 63"),
                       bytes_of("6? [0-3] 0?"),
                       {text, 66000},
                       {text + 1, 66000},
                       bytes_of("AC")};
    hf_signature_kind kinds[] = {HF_SIGNATURE_HEX, HF_SIGNATURE_HEX, HF_SIGNATURE_BYTES,
                                 HF_SIGNATURE_BYTES, HF_SIGNATURE_CASELESS};
    hf_matcher *matcher;
    hf_status status = hf_compile_signatures(list, kinds, COUNT_OF(list), NULL, NULL, &matcher);
    return search_with(status, matcher, answer);
}

static hf_status search_motifs(uint64_t *answer) {
    hf_bytes list[] = {bytes_of("AARAAAAC"), bytes_of("GTT"), bytes_of("NNC"), bytes_of("AC"),
                       bytes_of("AAAWAAAAM")};
    hf_matcher *matcher;
    hf_status status =
        hf_compile_motifs(list, COUNT_OF(list), HF_MOTIF_PLUS | HF_MOTIF_MINUS | HF_MOTIF_IUPAC,
                          NULL, NULL, &matcher);
    return search_with(status, matcher, answer);
}

TEST(signatures_and_motifs) {
    fail_each_allocation(search_signatures);
    fail_each_allocation(search_motifs);
}

static int count_place(size_t row, size_t column, void *count) {
    *(uint64_t *)count += row + column;
    return 0;
}

static hf_status search_grid(uint64_t *answer) {
    size_t period;
    hf_status status = hf_period(text, 3000, &period);
    return status != HF_OK ? status
                           : hf_grid_scan(&(hf_grid){text + 800, 30, 30, 30, 1}, NULL,
                                          &(hf_grid){text, 250, 250, 250, 1}, count_place, answer);
}

TEST(grids) {
    fail_each_allocation(search_grid);
}

#ifdef HAS_INDEXES
static hf_index_options index_options = HF_INDEX_OPTIONS_INIT;

static int count_span(const hf_span *span, void *count) {
    return count_place((size_t)span->start, (size_t)span->end, count);
}

static int count_index_place(const hf_place *place, void *count) {
    return count_place((size_t)place->source, (size_t)place->offset, count);
}

static int count_passage(const hf_passage *passage, void *count) {
    return count_place(passage->start, passage->end, count);
}

static int count_repeat(const hf_repeat *repeat, void *count) {
    return count_place((size_t)repeat->length, (size_t)repeat->count, count);
}

static hf_status ask_index(const hf_index *index, uint64_t *answer) {
    if (index_options.kind == HF_INDEX_TRIGRAM)
        return hf_index_candidates(index,
                                   &(hf_index_query){sizeof(hf_index_query), patterns, 1, 0, 0, 0},
                                   count_span, answer);
    hf_status status = hf_index_locate(index, text, 9, count_index_place, answer);
    if (status == HF_OK)
        status = hf_index_passages(index, text + 670, 100, 20, count_passage, answer);
    const void *whole;
    if (status == HF_OK && index_options.kind == HF_INDEX_SUFFIX)
        status = hf_index_text(index, (hf_place){2, 0}, 35, &whole);
    return status == HF_OK ? hf_index_repeats(index, 15, 0, count_repeat, answer) : status;
}

static hf_status build_update_and_ask(uint64_t *answer) {
    text_list list = {{{text, 60}, {text + 680, 60}, {text + 690, 30}}, 3};
    built_index old, updated;
    hf_status status = try_to_build(&old, &list, index_options, (index_update){0});
    if (status != HF_OK)
        return status;
    bool is_corpus = index_options.kind != HF_INDEX_TRIGRAM;
    index_update update = {old.index, 1, 4, {is_corpus ? old.file.data : NULL, old.size}};
    list.texts[1].size = 8;
    list.texts[2].size = 35;
    if ((status = try_to_build(&updated, &list, index_options, update)) == HF_OK) {
        status = ask_index(updated.index, answer);
        free_index(updated);
    }
    free_index(old);
    return status;
}

TEST(indexes) {
    index_options.memory = 400;
    for (index_options.kind = 0; index_options.kind <= HF_INDEX_FM; index_options.kind++)
        fail_each_allocation(build_update_and_ask);
}
#endif

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(matchers),
        cmocka_unit_test(saved_sets),
        cmocka_unit_test(signatures_and_motifs),
        cmocka_unit_test(grids),
#ifdef HAS_INDEXES
        cmocka_unit_test(indexes),
#endif
    };
    return cmocka_run_group_tests(tests, set_up, NULL);
}
