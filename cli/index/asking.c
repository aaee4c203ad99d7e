/* The questions that a suffix index answers. */
#include <unistd.h>

#include "common/message.h"
#include "common/notices.h"
#include "common/output.h"
#include "index/request.h"
#include "io/utf8.h"
#include "walk/first_change.h"

typedef struct {
    hf_place place;
    size_t pattern;
} hit;

typedef struct {
    const index_request *request;
    hf_indexed_tree tree;
    output out;
    uint64_t answers;

    hit *hits; /* of several patterns, to be sorted */
    size_t hit_count, hit_capacity, pattern;

    hf_place converted;  /* in decoded text: this place, */
    uint64_t own_offset; /* and its offset in the file, less a byte-order mark */
} index_session;

static index_session begin_session(const index_request *request) {
    index_session session = {.request = request, .out = standard_output()};
    open_index(&session.tree, request->index_path);
    if (hf_index_about(session.tree.index)->kind != HF_INDEX_SUFFIX)
        die("%s: a trigram index; search it with hayfork --index, or build one with --kind suffix",
            request->index_path);
    char *changed = NULL;
    hf_fault fault = {0};
    if (!request->trusts_index && session.tree.recipe.roots &&
        !hf_find_first_change(&session.tree, request->threads, &changed, &fault))
        die_of(&fault);
    if (changed)
        complain(
            "warning: %s: %s has changed since it was indexed; 'hayfork-index update' reads it",
            request->index_path, changed);
    free(changed);
    return session;
}

static int end_session(index_session *session) {
    output_flush(&session->out);
    output_free(&session->out);
    free(session->hits);
    hf_indexed_tree_close(&session->tree);
    return session->answers ? EXIT_FOUND : EXIT_NOT_FOUND;
}

/* As in hayfork, offsets are the file's own, though the index holds UTF-8. */
static uint64_t own_offset(index_session *session, hf_place place, uint32_t marks) {
    if (!(marks & (HF_SOURCE_FROM_UTF16 | HF_SOURCE_FROM_UTF32)))
        return place.offset;
    if (place.source != session->converted.source || place.offset < session->converted.offset) {
        session->converted = (hf_place){place.source, 0};
        session->own_offset = 0;
    }
    const void *text;
    size_t size = (size_t)(place.offset - session->converted.offset);
    unsigned unit = marks & HF_SOURCE_FROM_UTF16 ? 2 : 4;
    check_index(&session->tree,
                hf_index_text(session->tree.index, session->converted, size, &text));
    for (const uint8_t *at = text; at < (const uint8_t *)text + size; at++)
        session->own_offset += hf_is_continuation(*at) ? 0 : *at >= 0xF0 ? 4 : unit;
    session->converted = place;
    return unit + session->own_offset;
}

static void print_place(index_session *session, hf_place place) {
    hf_source source = source_of(&session->tree, place.source);
    output_label(&session->out, source.name, strlen(source.name));
    output_byte(&session->out, ':');
    output_number(&session->out, own_offset(session, place, source.marks), 0);
}

static void end_answer(index_session *session, uint8_t separator, size_t pattern) {
    if (session->request->names_patterns) {
        hf_bytes bytes = session->request->patterns.items[pattern];
        output_byte(&session->out, separator);
        output_label(&session->out, bytes.data, bytes.size);
    }
    output_byte(&session->out, '\n');
}

int count_patterns(const index_request *request) {
    index_session session = begin_session(request);
    for (size_t i = 0; i < request->patterns.count; i++) {
        hf_bytes pattern = request->patterns.items[i];
        uint64_t count;
        check_index(&session.tree,
                    hf_index_count(session.tree.index, pattern.data, pattern.size, &count));
        session.answers += count > 0;
        output_number(&session.out, count, 0);
        end_answer(&session, '\t', i);
    }
    return end_session(&session);
}

static int print_hit(const hf_place *place, void *context) {
    index_session *session = context;
    print_place(session, *place);
    end_answer(session, ':', session->pattern);
    return ++session->answers == session->request->max_count;
}

static int keep_hit(const hf_place *place, void *context) {
    index_session *session = context;
    session->hits =
        grow(session->hits, &session->hit_capacity, session->hit_count + 1, sizeof *session->hits);
    session->hits[session->hit_count++] = (hit){*place, session->pattern};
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
    for (size_t i = 0; i < HF_COUNT_OF(one); i++)
        if (one[i] != other[i])
            return one[i] < other[i] ? -1 : 1;
    return 0;
}

int locate_patterns(const index_request *request) {
    index_session session = begin_session(request);
    const hf_pattern_list *patterns = &request->patterns;
    for (session.pattern = 0; session.pattern < patterns->count; session.pattern++) {
        hf_bytes pattern = patterns->items[session.pattern];
        check_index(&session.tree,
                    hf_index_locate(session.tree.index, pattern.data, pattern.size,
                                    patterns->count > 1 ? keep_hit : print_hit, &session));
    }
    if (session.hit_count)
        qsort_r(session.hits, session.hit_count, sizeof *session.hits, compare_hits,
                patterns->items);
    for (size_t i = 0; i < session.hit_count; i++) {
        session.pattern = session.hits[i].pattern;
        if ((i == 0 ||
             compare_hits(&session.hits[i - 1], &session.hits[i], patterns->items) != 0) &&
            print_hit(&session.hits[i].place, &session))
            break;
    }
    return end_session(&session);
}

int find_longest(const index_request *request) {
    index_session session = begin_session(request);
    for (size_t i = 0; i < request->patterns.count; i++) {
        hf_bytes query = request->patterns.items[i];
        size_t length;
        hf_place place;
        check_index(&session.tree,
                    hf_index_longest(session.tree.index, query.data, query.size, &length, &place));
        session.answers += length > 0;
        output_number(&session.out, length, 0);
        if (length || request->names_patterns)
            output_byte(&session.out, '\t');
        if (length)
            print_place(&session, place);
        end_answer(&session, '\t', i);
    }
    return end_session(&session);
}

static int print_repeat(const hf_repeat *repeat, void *context) {
    index_session *session = context;
    output_format(&session->out, "%ju\t%ju", (uintmax_t)repeat->length, (uintmax_t)repeat->count);
    for (size_t i = 0; i < repeat->listed; i++) {
        output_byte(&session->out, '\t');
        print_place(session, repeat->places[i]);
    }
    output_byte(&session->out, '\n');
    return ++session->answers == session->request->max_count;
}

int list_repeats(const index_request *request) {
    if (!request->least_length)
        die("repeats takes --min-length");
    index_session session = begin_session(request);
    uint64_t installed = (uint64_t)sysconf(_SC_PHYS_PAGES) * (uint64_t)sysconf(_SC_PAGESIZE);
    uint64_t memory = request->memory ? request->memory : installed / 4 * 3;
    hf_status status =
        hf_index_repeats(session.tree.index, request->least_length, memory, print_repeat, &session);
    if (status == HF_ERROR_MEMORY_LIMIT)
        die("%s: finding its repeats takes more than %ju MiB; raise --memory or --min-length",
            request->index_path, (uintmax_t)memory >> 20);
    check_index(&session.tree, status);
    return end_session(&session);
}
