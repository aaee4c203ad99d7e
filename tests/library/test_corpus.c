/* Suffix indexes and FM-indexes, fresh and updated, against scanning the texts. */
#include <sys/mman.h>
#include <unistd.h>

#include "index_support.h"
#include "oracle.h"

#define FOR_EACH_KIND(kind)                                                                        \
    for (hf_index_kind kind = HF_INDEX_SUFFIX; (kind) <= HF_INDEX_FM; (kind)++)

static hf_index_options usual_options(hf_index_kind kind) {
    hf_index_options options = HF_INDEX_OPTIONS_INIT;
    options.kind = kind;
    return options;
}

/* The kinds take turns. Most have been updated a few times, which changes the texts. */
static built_index random_index(text_list *list, int round, size_t longest) {
    hf_index_options options = random_options(round % 2 ? HF_INDEX_FM : HF_INDEX_SUFFIX, longest);
    built_index built = build_index(list, options);
    for (size_t updates = random_below(3) ? random_size(longest > 1000 ? 3 : 12) : 0; updates > 0;
         updates--)
        update_at_random(&built, list, options);
    return built;
}

static size_t longest_of(const text_list *list) {
    size_t longest = 0;
    for (size_t i = 0; i < list->count; i++)
        longest = list->texts[i].size > longest ? list->texts[i].size : longest;
    return longest;
}

/* A piece of the texts, now and then with the end of one and the start of the next in it. */
static void draw_pattern(uint8_t *pattern, size_t m, const text_list *list) {
    size_t source = random_below(list->count + 1) % MOST_SOURCES, size = list->texts[source].size;
    random_pattern(pattern, m, texts[source], size);
    size_t before = random_below(m);
    if (random_below(8) || before > size || source + 1 >= list->count)
        return;
    memcpy(pattern, texts[source] + size - before, before);
    pattern[before] = 0xFF;
    before += random_below(2);
    memcpy(pattern + before, texts[source + 1], m - before);
}

/* As matches: the source is the pattern, and the offset the start. */
static match_list places_of(const text_list *list, const void *pattern, size_t m) {
    match_list found = {0};
    for (uint32_t i = 0; i < list->count; i++)
        for (size_t at = 0; at + m <= list->texts[i].size; at++)
            if (memcmp(texts[i] + at, pattern, m) == 0)
                collect_match(&(hf_match){at, at + m, i}, &found);
    return found;
}

static int expect_place(const hf_place *place, void *context) {
    match_list *expected = context;
    assert_true(expected->stop_after < expected->count);
    const hf_match *next = &expected->items[expected->stop_after++];
    assert_true(place->source == next->pattern && place->offset == next->start);
    return 0;
}

static size_t check_lookups(const hf_index *index, const text_list *list, const uint8_t *pattern,
                            size_t m) {
    match_list expected = places_of(list, pattern, m);
    uint64_t count;
    assert_int_equal(hf_index_count(index, pattern, m, &count), HF_OK);
    assert_int_equal(count, expected.count);
    assert_int_equal(hf_index_locate(index, pattern, m, expect_place, &expected), HF_OK);
    assert_int_equal(expected.stop_after, expected.count);
    free(expected.items);

    size_t length;
    hf_place place;
    hf_status status = hf_index_longest(index, pattern, m, &length, &place);
    assert_int_equal(status, length ? HF_OK : HF_NOT_FOUND);
    if (length) {
        expected = places_of(list, pattern, length);
        expect_place(&place, &expected);
        free(expected.items);
    }
    if (length < m)
        assert_null(places_of(list, pattern, length + 1).items);
    return (size_t)count;
}

static void check_text(const hf_index *index, const text_list *list) {
    static uint8_t copy[LONGEST_TEXT];
    for (size_t i = 0; i < 2 * list->count; i++) {
        size_t source = i / 2, size = list->texts[source].size,
               start = i % 2 ? random_below(size + 1) : 0;
        size_t n = i % 2 ? random_size(size - start) : size;
        hf_place place = {source, start};
        assert_int_equal(hf_index_read(index, place, n, copy), HF_OK);
        assert_memory_equal(copy, texts[source] + start, n);
        assert_int_equal(hf_index_read(index, place, size - start + 1, copy), HF_ERROR_ARGUMENT);
        const void *text = NULL;
        bool has_text = hf_index_about(index)->kind == HF_INDEX_SUFFIX;
        assert_int_equal(hf_index_text(index, place, n, &text),
                         has_text ? HF_OK : HF_ERROR_UNSUPPORTED);
        assert_true(!has_text || memcmp(text, copy, n) == 0);
    }
}

TEST(lookups) {
    enum { PATTERNS = 24, LONGEST_PATTERN = 300 };
    seed_random(1);
    size_t found = 0;
    for (int round = 0; round < share_of(300); round++) {
        size_t longest = round % 75 > 1 ? 1 + random_size(1000) : LONGEST_TEXT / 2;
        text_list list = random_texts(longest);
        built_index built = random_index(&list, round, longest);
        static uint8_t bytes[PATTERNS][LONGEST_PATTERN];
        hf_bytes patterns[PATTERNS];
        uint64_t expected[PATTERNS], counts[PATTERNS];
        for (size_t i = 0; i < PATTERNS; i++) {
            patterns[i] = (hf_bytes){bytes[i], 1 + random_size(i % 4 ? 20 : LONGEST_PATTERN - 1)};
            draw_pattern(bytes[i], patterns[i].size, &list);
            found += expected[i] = check_lookups(built.index, &list, bytes[i], patterns[i].size);
        }
        assert_int_equal(hf_index_count_each(built.index, patterns, PATTERNS, counts), HF_OK);
        assert_memory_equal(counts, expected, sizeof counts);
        check_text(built.index, &list);
        free_index(built);
    }
    assert_true(found > 10000);
}

/* The patterns are the starts of a few stems, so that many are the same or nearly so. */
TEST(large_batches) {
    enum { STEMS = 6, LONGEST_PATTERN = 80, MOST_PATTERNS = 270000 };
    static hf_bytes patterns[MOST_PATTERNS];
    static uint64_t expected[MOST_PATTERNS], counts[MOST_PATTERNS];
    seed_random(11);
    for (int round = 0; round < 8; round++) {
        text_list list = random_texts(3000);
        built_index built = random_index(&list, round, 3000);
        uint8_t stems[STEMS][LONGEST_PATTERN];
        size_t known[STEMS][LONGEST_PATTERN],
            count = round ? 500 + random_below(3000) : MOST_PATTERNS;
        for (size_t i = 0; i < STEMS; i++) {
            draw_pattern(stems[i], LONGEST_PATTERN, &list);
            for (size_t m = 1; m < LONGEST_PATTERN; m++) {
                match_list places = places_of(&list, stems[i], m);
                known[i][m] = places.count;
                free(places.items);
            }
        }
        for (size_t i = 0; i < count; i++) {
            size_t stem = random_below(STEMS), m = 1 + random_below(LONGEST_PATTERN - 1);
            patterns[i] = (hf_bytes){stems[stem], m};
            expected[i] = known[stem][m];
        }
        assert_int_equal(hf_index_count_each(built.index, patterns, count, counts), HF_OK);
        assert_memory_equal(counts, expected, count * sizeof *counts);
        free_index(built);
    }
}

TEST(all_256_bytes_stay_apart_from_the_separator) {
    seed_random(6);
    text_list list = {{{texts[0], 70000}, {texts[1], 3}, {texts[2], 900}}, 3};
    for (size_t i = 0; i < 70000; i++)
        texts[0][i] = texts[1][i] = texts[2][i] = (uint8_t)(i % 3 ? random_below(256) : 0xFF);
    for (list.count = 1; list.count <= 3; list.count += 2)
        for (uint64_t memory = 100000; memory < 10000000; memory *= 20) {
            hf_index_options options = usual_options(HF_INDEX_FM);
            options.memory = memory;
            built_index built = build_index(&list, options);
            for (size_t i = 0; i < 60; i++) {
                uint8_t pattern[6];
                draw_pattern(pattern, 1 + i % 6, &list);
                check_lookups(built.index, &list, pattern, 1 + i % 6);
            }
            check_text(built.index, &list);
            free_index(built);
        }
}

/* ---- Passages ---- */

enum { LONGEST_QUERY = 700 };

typedef struct {
    hf_passage items[LONGEST_QUERY];
    size_t count;
} passage_list;

static int collect_passage(const hf_passage *passage, void *context) {
    passage_list *list = context;
    assert_true(list->count < LONGEST_QUERY);
    list->items[list->count++] = *passage;
    return 0;
}

static bool find_first(const text_list *list, const uint8_t *pattern, size_t m, hf_place *place) {
    for (size_t i = 0; i < list->count; i++) {
        const uint8_t *found = memmem(texts[i], list->texts[i].size, pattern, m);
        if (found)
            *place = (hf_place){i, (uint64_t)(found - texts[i])};
        if (found)
            return true;
    }
    return false;
}

static size_t check_passages(const hf_index *index, const text_list *list, const uint8_t *query,
                             size_t m, size_t least) {
    passage_list found = {.count = 0};
    assert_int_equal(hf_index_passages(index, query, m, least, collect_passage, &found), HF_OK);
    size_t next = 0;
    for (size_t start = 0, end = 0; start < m; start++) {
        size_t covered = end = end > start ? end : start;
        hf_place place;
        while (end < m && find_first(list, query + start, end + 1 - start, &place))
            end++;
        if (end == covered || end - start < least)
            continue;
        assert_true(next < found.count);
        const hf_passage *passage = &found.items[next++];
        assert_int_equal(passage->start, start);
        assert_int_equal(passage->end, end);
        assert_memory_equal(&passage->place, &place, sizeof place);
    }
    assert_int_equal(next, found.count);
    return next;
}

/* Pieces of the texts, and stretches in which it repeats itself. */
static void draw_query(uint8_t *query, size_t m, const text_list *list) {
    for (size_t at = 0, size; at < m; at += size) {
        size = 1 + (random_below(2) ? random_size(m - at - 1) : random_below(m - at));
        size_t period = at && random_below(2) ? 1 + random_size(at - 1) : 0;
        draw_pattern(query + at, size, list);
        for (size_t i = at; period && i < at + size; i++)
            query[i] = query[i - period];
    }
}

TEST(passages) {
    seed_random(7);
    size_t found = 0;
    for (int round = 0; round < share_of(300); round++) {
        size_t longest = random_between(1, 300);
        text_list list = random_texts(longest);
        built_index built = random_index(&list, round, longest);
        for (int i = 0; i < 4; i++) {
            uint8_t query[LONGEST_QUERY];
            size_t m = random_below(LONGEST_QUERY);
            draw_query(query, m, &list);
            found +=
                check_passages(built.index, &list, query, m, 1 + random_size(i % 2 ? 12 : 120));
        }
        free_index(built);
    }
    assert_true(found > 3000);
}

static int expect_next_window(const hf_passage *passage, void *count) {
    assert_int_equal(passage->start, (*(size_t *)count)++);
    assert_int_equal(passage->end - passage->start, LONGEST_TEXT);
    return 0;
}

/* Asking for each of these would take hours. */
TEST(a_run_has_a_passage_at_every_start) {
    enum { QUERY = 3 * LONGEST_TEXT };
    uint8_t *query = memset(malloc(QUERY), 'a', QUERY);
    text_list list = {{{query, LONGEST_TEXT}}, 1};
    FOR_EACH_KIND(kind) {
        built_index built = build_index(&list, usual_options(kind));
        size_t count = 0;
        assert_int_equal(hf_index_passages(built.index, query, QUERY, LONGEST_TEXT + 1,
                                           expect_next_window, &count),
                         HF_OK);
        assert_int_equal(count, 0);
        assert_int_equal(
            hf_index_passages(built.index, query, QUERY, 5, expect_next_window, &count), HF_OK);
        assert_int_equal(count, QUERY - LONGEST_TEXT + 1);
        free_index(built);
    }
    free(query);
}

/* ---- Repeats ---- */

/* Whether the passage would occur as often with one more byte before it, or after it. */
static bool can_be_longer(const text_list *list, const match_list *places) {
    int sides[2] = {-1, -1};
    for (size_t i = 0; i < places->count; i++) {
        const hf_match *at = &places->items[i];
        int around[] = {at->start ? texts[at->pattern][at->start - 1] : -1,
                        at->end < list->texts[at->pattern].size ? texts[at->pattern][at->end] : -1};
        for (size_t side = 0; side < 2; side++)
            sides[side] = i == 0 || sides[side] == around[side] ? around[side] : -1;
    }
    return places->count > 0 && (sides[0] >= 0 || sides[1] >= 0);
}

typedef struct {
    const text_list *list;
    size_t length, least, source, at, count;
} repeat_oracle;

/* Goes through every passage, longest first, to the next that is a repeat's first place. */
static match_list next_repeat(repeat_oracle *oracle) {
    for (; oracle->length >= oracle->least; oracle->length--, oracle->source = 0)
        for (; oracle->source < oracle->list->count; oracle->source++, oracle->at = 0)
            while (oracle->at + oracle->length <= oracle->list->texts[oracle->source].size) {
                size_t at = oracle->at++;
                match_list places =
                    places_of(oracle->list, texts[oracle->source] + at, oracle->length);
                if (places.count > 1 && places.items->pattern == oracle->source &&
                    places.items->start == at && !can_be_longer(oracle->list, &places))
                    return places;
                free(places.items);
            }
    return (match_list){0};
}

static int expect_repeat(const hf_repeat *repeat, void *context) {
    repeat_oracle *oracle = context;
    match_list expected = next_repeat(oracle);
    assert_int_equal(repeat->length, oracle->length);
    assert_int_equal(repeat->count, expected.count);
    assert_int_equal(repeat->listed, expected.count > HF_MOST_LISTED_PLACES ? 2 : expected.count);
    for (size_t i = 0; i < repeat->listed; i++)
        expect_place(&repeat->places[i], &expected);
    free(expected.items);
    oracle->count++;
    return 0;
}

TEST(repeats) {
    seed_random(2);
    size_t found = 0;
    for (int round = 0; round < share_of(500); round++) {
        size_t longest = random_between(1, 40);
        text_list list = random_texts(longest);
        built_index built = random_index(&list, round, longest);
        repeat_oracle oracle = {&list, longest_of(&list), 1 + random_size(6), 0, 0, 0};
        assert_int_equal(hf_index_repeats(built.index, oracle.least, 0, expect_repeat, &oracle),
                         HF_OK);
        assert_null(next_repeat(&oracle).items);
        found += oracle.count;
        free_index(built);
    }
    assert_true(found > 150);
}

/* ---- Updates ---- */

static void add_up(uint64_t bytes, void *total) {
    *(uint64_t *)total += bytes;
}

static uint64_t bytes_sorted_by(built_index *built, const text_list *list, unsigned kept) {
    uint64_t sorted = 0;
    built_index old = *built;
    hf_index_options options = usual_options(hf_index_about(old.index)->kind);
    options.on_sorted = add_up;
    options.context = &sorted;
    index_update update = {
        old.index, kept, (1U << hf_index_about(old.index)->sources) - 1, {old.file.data, old.size}};
    assert_int_equal(try_to_build(built, list, options, update), HF_OK);
    free_index(old);
    check_text(built->index, list);
    check_lookups(built->index, list, texts[0] + 99990, 20);
    check_lookups(built->index, list, texts[1], 1);
    return sorted;
}

TEST(an_update_sorts_only_what_is_new) {
    seed_random(8);
    FOR_EACH_KIND(kind) {
        for (size_t i = 0; i < LONGEST_TEXT; i++)
            texts[0][i] = texts[1][LONGEST_TEXT - 1 - i] = texts[2][i] = (uint8_t)random_below(4);
        text_list list = {{{texts[0], 100000}, {texts[1], 9000}, {texts[2], 700}}, 2};
        built_index built = build_index(&list, usual_options(kind));
        assert_int_equal(bytes_sorted_by(&built, &list, 0), 0);
        list.count = 3;
        assert_int_equal(bytes_sorted_by(&built, &list, 3), 700);
        list.texts[0].size += 500;
        assert_int_equal(bytes_sorted_by(&built, &list, 6), 500);
        texts[1][8000] ^= 1;
        assert_int_equal(bytes_sorted_by(&built, &list, 5), 9000);
        list.texts[0].size = 0; /* that leaves the first shard with nothing */
        assert_int_equal(bytes_sorted_by(&built, &list, 6), 0);
        assert_int_equal(hf_index_about(built.index)->parts, 2);
        assert_true(hf_index_about(built.index)->unused_bytes > built.size / 2);
        free_index(built);
    }
}

TEST(many_updates_leave_few_shards) {
    seed_random(9);
    random_text(texts[0], LONGEST_TEXT);
    text_list list = {{{texts[0], 100000}, {texts[1], 0}}, 2};
    built_index built = build_index(&list, usual_options(HF_INDEX_FM));
    for (int i = 0; i < 12; i++) {
        list.texts[0].size += 100;
        bytes_sorted_by(&built, &list, 2);
        assert_in_range(hf_index_about(built.index)->parts, 2, 9);
    }
    free_index(built);
}

static uint64_t count_in_file(int fd, const char *pattern) {
    size_t size = (size_t)lseek(fd, 0, SEEK_END);
    void *data = mmap(NULL, size, PROT_READ, MAP_SHARED, fd, 0);
    hf_index *index;
    uint64_t count;
    assert_int_equal(hf_index_open(data, size, &index), HF_OK);
    assert_int_equal(hf_index_verify(index, NULL, NULL), HF_OK);
    assert_int_equal(hf_index_count(index, pattern, strlen(pattern), &count), HF_OK);
    hf_index_close(index);
    munmap(data, size);
    return count;
}

TEST(an_update_in_place_shows_only_when_it_is_finished) {
    memset(texts[0], 'n', LONGEST_TEXT);
    FOR_EACH_KIND(kind) {
        hf_index_options options = usual_options(kind);
        options.memory = 100000;
        options.note = bytes_of("so that the file grows at once");
        built_index built = build_index(&(text_list){{bytes_of("banana")}, 1}, options);
        int fd = memfd_create("index", 0);
        assert_int_equal(write(fd, built.file.data, built.size), built.size);
        void *mapped = mmap(NULL, built.size, PROT_READ, MAP_SHARED, fd, 0);
        hf_index *old;
        hf_index_builder *builder;
        assert_int_equal(hf_index_open(mapped, built.size, &old), HF_OK);
        for (int finishes = 0; finishes < 2; finishes++) {
            hf_index_feed *feed;
            assert_memory_equal(mapped, built.file.data, built.size);
            assert_int_equal(lseek(fd, 0, SEEK_END), built.size);
            assert_int_equal(hf_index_builder_in_place(&options, fd, old, &builder), HF_OK);
            assert_int_equal(hf_index_keep(builder, old, 0), HF_OK);
            assert_int_equal(hf_index_begin(builder, &feed), HF_OK);
            assert_int_equal(hf_index_add(feed, texts[0], LONGEST_TEXT), HF_OK);
            assert_int_equal(hf_index_end(feed, &(hf_source){.name = "b"}), HF_OK);
            assert_true(lseek(fd, 0, SEEK_END) > (off_t)built.size);
            assert_int_equal(count_in_file(fd, "n"), 2);
            assert_true(!finishes || hf_index_finish(builder) == HF_OK);
            hf_index_builder_free(builder);
        }
        assert_int_equal(count_in_file(fd, "n"), 2 + LONGEST_TEXT);
        uint64_t count;
        assert_int_equal(hf_index_verify(old, NULL, NULL), HF_OK);
        assert_true(hf_index_count(old, "n", 1, &count) == HF_OK && count == 2);
        assert_int_equal(hf_index_builder_in_place(&options, fd, old, &builder), HF_ERROR_ARGUMENT);
        assert_int_equal(count_in_file(fd, "n"), 2 + LONGEST_TEXT);
        hf_index_close(old);
        munmap(mapped, built.size);
        close(fd);
        free_index(built);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lookups),
        cmocka_unit_test(large_batches),
        cmocka_unit_test(all_256_bytes_stay_apart_from_the_separator),
        cmocka_unit_test(passages),
        cmocka_unit_test(a_run_has_a_passage_at_every_start),
        cmocka_unit_test(repeats),
        cmocka_unit_test(an_update_sorts_only_what_is_new),
        cmocka_unit_test(many_updates_leave_few_shards),
        cmocka_unit_test(an_update_in_place_shows_only_when_it_is_finished),
    };
    return RUN_TESTS(tests);
}
