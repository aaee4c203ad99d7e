/* The commands count, longest, spans and repeats. */
#include <unistd.h>

#include "common/message.h"
#include "index/session.h"

int count_patterns(const index_request *request) {
    index_session session = begin_session(request);
    const hf_pattern_list *patterns = &request->patterns;
    uint64_t *counts = allocate(patterns->count, sizeof *counts);
    check_index(&session.tree,
                hf_index_count_each(session.tree.index, patterns->items, patterns->count, counts));
    for (; session.pattern < patterns->count; session.pattern++) {
        session.answers += counts[session.pattern] > 0;
        output_number(&session.out, counts[session.pattern], 0);
        end_answer(&session, request->names_patterns);
    }
    free(counts);
    return end_session(&session);
}

int find_longest(const index_request *request) {
    index_session session = begin_session(request);
    for (; session.pattern < request->patterns.count; session.pattern++) {
        hf_bytes query = request->patterns.items[session.pattern];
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
        end_answer(&session, request->names_patterns);
    }
    return end_session(&session);
}

static int print_passage(const hf_passage *passage, void *context) {
    index_session *session = context;
    output_format(&session->out, "%zu\t%zu\t", passage->start, passage->end);
    print_place(session, passage->place);
    /* A lone query may be a whole book. */
    end_answer(session, session->request->patterns.count > 1);
    return ++session->answers == session->request->max_count;
}

int list_spans(const index_request *request) {
    if (!request->least_length)
        die("spans takes --min-length");
    index_session session = begin_session(request);
    size_t least = request->least_length < SIZE_MAX ? (size_t)request->least_length : SIZE_MAX;
    for (; session.pattern < request->patterns.count && session.answers < request->max_count;
         session.pattern++) {
        hf_bytes query = request->patterns.items[session.pattern];
        check_index(&session.tree, hf_index_passages(session.tree.index, query.data, query.size,
                                                     least, print_passage, &session));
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
