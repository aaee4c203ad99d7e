/* The trigram index against scanning the texts, and what all kinds of index share. */
#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

#include "index_support.h"
#include "oracle.h"

static int collect_span(const hf_span *span, void *list) {
    assert_int_equal(span->lines_before,
                     hf_memcount(texts[span->source], (size_t)span->start, '\n'));
    assert_true(span->start == 0 || texts[span->source][span->start - 1] == '\n');
    return collect_match(&(hf_match){span->start, span->end, (uint32_t)span->source}, list);
}

/* Returns the bytes that the spans leave out. */
static size_t check_candidates(const hf_index *index, const text_list *list, hf_index_query query) {
    match_list spans = {0};
    assert_int_equal(hf_index_candidates(index, &query, collect_span, &spans), HF_OK);
    hf_options options = HF_OPTIONS_INIT;
    options.rule = HF_RULE_ALL;
    options.flags = random_below(2) ? HF_IGNORE_CASE : 0;
    hf_matcher *matcher;
    assert_int_equal(hf_compile(query.patterns, query.count, &options, &matcher), HF_OK);
    size_t left_out = 0;
    for (size_t i = 0, next = 0; i < list->count; i++) {
        match_list found = {0};
        size_t size = list->texts[i].size;
        hf_scan(matcher, texts[i], size, collect_match, &found);
        if (query.marks >> i & 1)
            collect_match(&(hf_match){0, size, 0}, &found);
        size_t first = next;
        for (left_out += size; next < spans.count && spans.items[next].pattern == i; next++)
            left_out -= (size_t)(spans.items[next].end - spans.items[next].start);
        for (size_t j = 0; j < found.count; j++) {
            size_t start = (size_t)found.items[j].start, end = (size_t)found.items[j].end;
            for (size_t lines = 0;
                 start > 0 && (texts[i][start - 1] != '\n' || lines++ < query.lines_before);)
                start--;
            for (size_t lines = texts[i][end - (end > 0)] == '\n';
                 end < size && lines <= query.lines_after;)
                lines += texts[i][end++] == '\n';
            bool is_covered = false;
            for (size_t k = first; k < next; k++)
                is_covered |= spans.items[k].start <= start && spans.items[k].end >= end;
            assert_true(is_covered);
        }
        free(found.items);
    }
    hf_free(matcher);
    free(spans.items);
    return left_out;
}

TEST(trigram_candidates) {
    static const char *const words[] = {"a", "B", "k", "K", "\u212A", "s",    "\u017F", "é", "É",
                                        "Ⱥ", "ⱥ", "𐐀", "𐐨", "\xC3",   "\xA9", "\n",     "x", "y"};
    seed_random(3);
    size_t left_out = 0;
    for (int round = 0; round < 200; round++) {
        size_t longest = round % 50 ? 1 + random_size(1500) : 20000;
        text_list list = random_texts(longest);
        for (size_t i = 0; round % 3 != 1 && i < list.count; i++)
            for (size_t at = 0; at + 4 < list.texts[i].size;) {
                hf_bytes word = bytes_of(words[random_below(COUNT_OF(words))]);
                memcpy(texts[i] + at, word.data, word.size);
                at += word.size;
            }
        hf_index_options options = random_options(HF_INDEX_TRIGRAM, longest);
        built_index built = build_index(&list, options);
        for (int i = 0; i < round % 3; i++)
            update_at_random(&built, &list, options);
        for (int i = 0; i < 12 && list.count; i++) {
            size_t source = random_below(list.count), count = random_size(5);
            hf_bytes *patterns =
                random_set(count, i ? 5 : 2, 14, texts[source], list.texts[source].size);
            left_out +=
                check_candidates(built.index, &list,
                                 (hf_index_query){sizeof(hf_index_query), patterns, count,
                                                  i % 4 ? 0 : 5, random_size(4), random_size(4)});
            free(patterns);
        }
        free_index(built);
    }
    assert_true(left_out > 100000);
}

TEST(random_data_is_not_indexed_but_is_found) {
    seed_random(4);
    for (size_t i = 0; i < LONGEST_TEXT; i++)
        texts[0][i] = (uint8_t)random_below(256);
    text_list list = {{{texts[0], LONGEST_TEXT}}, 1};
    built_index built = build_index(&list, (hf_index_options)HF_INDEX_OPTIONS_INIT);
    assert_true(built.size < LONGEST_TEXT / 2);
    hf_bytes pattern = bytes_of("absent");
    size_t left_out = check_candidates(
        built.index, &list, (hf_index_query){sizeof(hf_index_query), &pattern, 1, 0, 0, 0});
    assert_true(left_out < 5000); /* a last piece may be too short to look random */
    free_index(built);
}

static int count_span(const hf_span *span, void *total) {
    *(uint64_t *)total += 1 + span->end - span->start;
    return 0;
}

static hf_status ask(const hf_index *index, uint64_t *answer) {
    hf_bytes pattern = {texts[0] + 50, 6};
    *answer = 0;
    return hf_index_about(index)->kind != HF_INDEX_TRIGRAM
               ? hf_index_count(index, pattern.data, pattern.size, answer)
               : hf_index_candidates(
                     index, &(hf_index_query){sizeof(hf_index_query), &pattern, 1, 0, 0, 0},
                     count_span, answer);
}

TEST(damage_is_noticed_or_harmless) {
    seed_random(5);
    text_list list = {{{texts[0], 5000}, {texts[1], 3000}}, 2};
    for (size_t i = 0; i < 5000; i++)
        texts[0][i] = texts[1][4999 - i] = (uint8_t) "abcdefg\n"[random_below(8)];
    for (hf_index_kind kind = HF_INDEX_TRIGRAM; kind <= HF_INDEX_FM; kind++) {
        hf_index_options options = HF_INDEX_OPTIONS_INIT;
        options.kind = kind;
        built_index built = build_index(&list, options);
        uint64_t expected, answer;
        assert_int_equal(ask(built.index, &expected), HF_OK);
        hf_index *index;
        for (size_t at = 0; at < built.size; at += at < 300 || at + 200 > built.size ? 1 : 97) {
            guarded copy = guard(built.file.data, built.size);
            copy.data[at] ^= (uint8_t)(1 << at % 8);
            if (hf_index_open(copy.data, built.size, &index) == HF_OK) {
                hf_status status = ask(index, &answer);
                assert_true(status == HF_ERROR_DAMAGED || (status == HF_OK && answer == expected));
                assert_int_equal(hf_index_verify(index, NULL, NULL), HF_ERROR_DAMAGED);
            }
            hf_index_close(index);
            unguard(copy);
        }
        assert_int_equal(hf_index_open(built.file.data, built.size - 1, &index),
                         HF_ERROR_TRUNCATED);
        assert_int_equal(hf_index_open(built.file.data + 8, 99, &index), HF_ERROR_FORMAT);
        built.file.data[8] = 3;
        assert_int_equal(hf_index_open(built.file.data, built.size, &index), HF_ERROR_VERSION);
        free_index(built);
    }
}

TEST(misuse_and_failure_are_statuses) {
    hf_index_options options = HF_INDEX_OPTIONS_INIT;
    hf_index_builder *builder;
    int full = open("/dev/full", O_RDWR);
    assert_int_equal(hf_index_builder_new(&options, full, &builder), HF_OK);
    assert_int_equal(hf_index_finish(builder), HF_ERROR_IO);
    assert_int_equal(errno, ENOSPC);
    hf_index_builder_free(builder);

    assert_int_equal(hf_index_builder_new(&options, full, &builder), HF_OK);
    for (int i = 0; i < 2; i++) {
        hf_index_feed *feed;
        assert_int_equal(hf_index_begin(builder, &feed), HF_OK);
        assert_int_equal(hf_index_end(feed, &(hf_source){.name = "twice"}), HF_OK);
    }
    assert_int_equal(hf_index_finish(builder), HF_ERROR_ARGUMENT);
    hf_index_builder_free(builder);
    close(full);

    built_index built = build_index(&(text_list){{bytes_of("x"), bytes_of("yz")}, 2}, options);
    uint64_t count;
    size_t number;
    hf_source source;
    assert_int_equal(hf_index_count(built.index, "x", 1, &count), HF_ERROR_UNSUPPORTED);
    assert_int_equal(hf_index_find_source(built.index, "ab", &number), HF_NOT_FOUND);
    assert_int_equal(hf_index_source(built.index, number, &source), HF_OK);
    assert_true(strcmp(source.name, "b") == 0 && source.size == 2 && source.stamp == 1 &&
                source.marks == 2);
    assert_int_equal(hf_index_source(built.index, 2, &source), HF_ERROR_ARGUMENT);
    free_index(built);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(trigram_candidates),
        cmocka_unit_test(random_data_is_not_indexed_but_is_found),
        cmocka_unit_test(damage_is_noticed_or_harmless),
        cmocka_unit_test(misuse_and_failure_are_statuses),
    };
    return RUN_TESTS(tests);
}
