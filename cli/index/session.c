#include "index/session.h"

#include "common/message.h"
#include "common/notices.h"
#include "io/utf8.h"
#include "walk/first_change.h"

enum { MILESTONE = 1024 };

/* Where in its file each MILESTONE bytes of a decoded text end, as far as that is known. */
struct milestones {
    uint64_t *offsets;
    size_t count, capacity;
};

index_session begin_session(const index_request *request) {
    index_session session = {.request = request, .out = standard_output()};
    open_index(&session.tree, request->index_path);
    if (hf_index_about(session.tree.index)->kind == HF_INDEX_TRIGRAM)
        die("%s: a trigram index; search it with hayfork --index, or build one with --kind suffix "
            "or --kind fm",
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

int end_session(index_session *session) {
    output_flush(&session->out);
    output_free(&session->out);
    for (size_t i = 0; session->milestones && i < hf_index_about(session->tree.index)->sources; i++)
        free(session->milestones[i].offsets);
    free(session->milestones);
    free(session->text);
    hf_indexed_tree_close(&session->tree);
    return session->answers ? EXIT_FOUND : EXIT_NOT_FOUND;
}

const uint8_t *read_text(index_session *session, hf_place place, size_t size) {
    session->text = grow(session->text, &session->text_capacity, size + 1, 1);
    check_index(&session->tree, hf_index_read(session->tree.index, place, size, session->text));
    return session->text;
}

/* Of UTF-8, in an encoding whose units have this size. */
static uint64_t encoded_size(const uint8_t *text, size_t size, unsigned unit) {
    uint64_t total = 0;
    for (const uint8_t *at = text; at < text + size; at++)
        total += hf_is_continuation(*at) ? 0 : *at >= 0xF0 ? 4 : unit;
    return total;
}

static uint64_t last_offset(const struct milestones *known, size_t count) {
    return count ? known->offsets[count - 1] : 0;
}

/* As in hayfork, offsets are the file's own, though the index holds UTF-8. Places may come in any
 * order, so it keeps milestones rather than read each source from its start again. */
static uint64_t own_offset(index_session *session, hf_place place, uint32_t marks) {
    if (!(marks & (HF_SOURCE_FROM_UTF16 | HF_SOURCE_FROM_UTF32)))
        return place.offset;
    if (!session->milestones)
        session->milestones = allocate((size_t)hf_index_about(session->tree.index)->sources,
                                       sizeof *session->milestones);
    struct milestones *known = &session->milestones[place.source];
    unsigned unit = marks & HF_SOURCE_FROM_UTF16 ? 2 : 4;
    size_t passed = (size_t)(place.offset / MILESTONE), rest = place.offset % MILESTONE;
    for (; known->count < passed; known->count++) {
        const uint8_t *text = read_text(
            session, (hf_place){place.source, (uint64_t)known->count * MILESTONE}, MILESTONE);
        known->offsets =
            grow(known->offsets, &known->capacity, known->count + 1, sizeof *known->offsets);
        known->offsets[known->count] =
            last_offset(known, known->count) + encoded_size(text, MILESTONE, unit);
    }
    const uint8_t *text = read_text(session, (hf_place){place.source, place.offset - rest}, rest);
    return unit + last_offset(known, passed) + encoded_size(text, rest, unit); /* after the mark */
}

void print_place(index_session *session, hf_place place) {
    hf_source source = source_of(&session->tree, place.source);
    output_label(&session->out, source.name, strlen(source.name));
    output_byte(&session->out, ':');
    output_number(&session->out, own_offset(session, place, source.marks), 0);
}

void print_pattern(index_session *session, uint8_t separator) {
    hf_bytes bytes = session->request->patterns.items[session->pattern];
    output_byte(&session->out, separator);
    output_label(&session->out, bytes.data, bytes.size);
}

void end_answer(index_session *session, bool names_pattern) {
    if (names_pattern)
        print_pattern(session, '\t');
    output_byte(&session->out, '\n');
}
