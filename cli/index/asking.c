/* The questions that a suffix index answers. */
#include <unistd.h>

#include "common/message.h"
#include "common/output.h"
#include "common/utf8.h"
#include "index/request.h"

typedef struct {
    hf_place place;
    size_t pattern;
} hit;

typedef struct {
    const index_request *request;
    indexed_tree tree;
    output out;
    uint64_t answers;

    hit *hits; /* of several patterns, to be sorted */
    size_t hit_count, hit_capacity, pattern;

    hf_place converted;  /* in decoded text: this place, */
    uint64_t own_offset; /* and its offset in the file, less the mark */
} session;

static session begin_session(const index_request *request) {
    session run = {.request = request};
    indexed_tree_open(&run.tree, request->index_path);
    if (hf_index_about(run.tree.index)->kind != HF_INDEX_SUFFIX)
        indexed_tree_check(&run.tree, HF_ERROR_UNSUPPORTED);
    char *changed = request->trusts_index || !run.tree.recipe.roots
                        ? NULL
                        : first_change(&run.tree, request->threads);
    if (changed)
        complain(
            "warning: %s: %s has changed since it was indexed; 'hayfork-index update' reads it",
            request->index_path, changed);
    free(changed);
    return run;
}

static int end_session(session *run) {
    output_flush(&run->out);
    output_free(&run->out);
    free(run->hits);
    indexed_tree_close(&run->tree);
    return run->answers ? EXIT_FOUND : EXIT_NOT_FOUND;
}

/* As in hayfork, offsets are the file's own, though the index holds UTF-8. */
static uint64_t own_offset(session *run, hf_place place, uint32_t marks) {
    if (!(marks & (MARK_FROM_UTF16 | MARK_FROM_UTF32)))
        return place.offset;
    if (place.source != run->converted.source || place.offset < run->converted.offset) {
        run->converted = (hf_place){place.source, 0};
        run->own_offset = 0;
    }
    const void *text;
    size_t size = (size_t)(place.offset - run->converted.offset);
    unsigned unit = marks & MARK_FROM_UTF16 ? 2 : 4;
    indexed_tree_check(&run->tree, hf_index_text(run->tree.index, run->converted, size, &text));
    for (const uint8_t *at = text; at < (const uint8_t *)text + size; at++)
        run->own_offset += utf8_is_continuation(*at) ? 0 : *at >= 0xF0 ? 4 : unit;
    run->converted = place;
    return unit + run->own_offset;
}

static void print_place(session *run, hf_place place) {
    hf_source source = indexed_source(&run->tree, place.source);
    output_text(&run->out, source.name);
    output_byte(&run->out, ':');
    output_number(&run->out, own_offset(run, place, source.marks), 0);
}

static void end_answer(session *run, uint8_t separator, size_t pattern) {
    if (run->request->names_patterns) {
        hf_bytes bytes = run->request->patterns.items[pattern];
        output_byte(&run->out, separator);
        output_write(&run->out, bytes.data, bytes.size);
    }
    output_byte(&run->out, '\n');
}

int count_patterns(const index_request *request) {
    session run = begin_session(request);
    for (size_t i = 0; i < request->patterns.count; i++) {
        hf_bytes pattern = request->patterns.items[i];
        uint64_t count;
        indexed_tree_check(&run.tree,
                           hf_index_count(run.tree.index, pattern.data, pattern.size, &count));
        run.answers += count > 0;
        output_number(&run.out, count, 0);
        end_answer(&run, '\t', i);
    }
    return end_session(&run);
}

static int print_hit(const hf_place *place, void *context) {
    session *run = context;
    print_place(run, *place);
    end_answer(run, ':', run->pattern);
    return ++run->answers == run->request->max_count;
}

static int keep_hit(const hf_place *place, void *context) {
    session *run = context;
    run->hits = grow(run->hits, &run->hit_capacity, run->hit_count + 1, sizeof *run->hits);
    run->hits[run->hit_count++] = (hit){*place, run->pattern};
    return 0;
}

/* By place, and there the shortest first, as in hayfork --bytes. Patterns of one size in one place
 * are equal. */
static int compare_hits(const void *left, const void *right, void *patterns) {
    const hit *a = left, *b = right;
    uint64_t one[] = {a->place.source, a->place.offset,
                      ((const hf_bytes *)patterns)[a->pattern].size};
    uint64_t other[] = {b->place.source, b->place.offset,
                        ((const hf_bytes *)patterns)[b->pattern].size};
    for (size_t i = 0; i < COUNT_OF(one); i++)
        if (one[i] != other[i])
            return one[i] < other[i] ? -1 : 1;
    return 0;
}

int locate_patterns(const index_request *request) {
    session run = begin_session(request);
    const pattern_list *patterns = &request->patterns;
    for (run.pattern = 0; run.pattern < patterns->count; run.pattern++) {
        hf_bytes pattern = patterns->items[run.pattern];
        indexed_tree_check(&run.tree,
                           hf_index_locate(run.tree.index, pattern.data, pattern.size,
                                           patterns->count > 1 ? keep_hit : print_hit, &run));
    }
    if (run.hit_count)
        qsort_r(run.hits, run.hit_count, sizeof *run.hits, compare_hits, patterns->items);
    for (size_t i = 0; i < run.hit_count; i++) {
        run.pattern = run.hits[i].pattern;
        if ((i == 0 || compare_hits(&run.hits[i - 1], &run.hits[i], patterns->items) != 0) &&
            print_hit(&run.hits[i].place, &run))
            break;
    }
    return end_session(&run);
}

int find_longest(const index_request *request) {
    session run = begin_session(request);
    for (size_t i = 0; i < request->patterns.count; i++) {
        hf_bytes query = request->patterns.items[i];
        size_t length;
        hf_place place;
        indexed_tree_check(
            &run.tree, hf_index_longest(run.tree.index, query.data, query.size, &length, &place));
        run.answers += length > 0;
        output_number(&run.out, length, 0);
        if (length || request->names_patterns)
            output_byte(&run.out, '\t');
        if (length)
            print_place(&run, place);
        end_answer(&run, '\t', i);
    }
    return end_session(&run);
}

static int print_repeat(const hf_repeat *repeat, void *context) {
    session *run = context;
    output_format(&run->out, "%ju\t%ju", (uintmax_t)repeat->length, (uintmax_t)repeat->count);
    for (size_t i = 0; i < repeat->listed; i++) {
        output_byte(&run->out, '\t');
        print_place(run, repeat->places[i]);
    }
    output_byte(&run->out, '\n');
    return ++run->answers == run->request->max_count;
}

int list_repeats(const index_request *request) {
    if (!request->least_length)
        die("repeats takes --min-length");
    session run = begin_session(request);
    uint64_t installed = (uint64_t)sysconf(_SC_PHYS_PAGES) * (uint64_t)sysconf(_SC_PAGESIZE);
    uint64_t memory = request->memory ? request->memory : installed / 4 * 3;
    hf_status status =
        hf_index_repeats(run.tree.index, request->least_length, memory, print_repeat, &run);
    if (status == HF_ERROR_MEMORY_LIMIT)
        die("%s: finding its repeats takes more than %ju MiB; raise --memory or --min-length",
            request->index_path, (uintmax_t)memory >> 20);
    indexed_tree_check(&run.tree, status);
    return end_session(&run);
}
