/* The command locate. */
#include "common/message.h"
#include "common/window.h"
#include "index/session.h"

typedef struct {
    hf_place place;
    size_t pattern;
} hit;

/* The hits of several patterns are held, to be sorted. */
typedef struct {
    index_session session;
    hit *hits;
    size_t count, capacity;
    uint64_t of_pattern; /* how many the pattern at hand has */
} hit_list;

static void print_window(index_session *session, hf_place place) {
    enum { LONGEST_CHARACTER = 4 }; /* one that the window cuts must be seen whole */
    size_t width = session->request->window, reach = width + LONGEST_CHARACTER;
    size_t size = session->request->patterns.items[session->pattern].size;
    uint64_t left = source_of(&session->tree, place.source).size - place.offset - size;
    size_t before = place.offset < reach ? (size_t)place.offset : reach;
    size_t total = before + size + (left < reach ? (size_t)left : reach);
    const uint8_t *text =
        read_text(session, (hf_place){place.source, place.offset - before}, total);
    text_window window = window_around((hf_bytes){text, total}, before, before + size, width, '\n');
    /* A hit that ends its line shows nothing of the next. */
    size_t end = text[before + size - 1] == '\n' ? before + size : window.end;
    output_byte(&session->out, ':');
    output_label(&session->out, text + window.start, end - window.start);
}

static int print_hit(const hf_place *place, void *context) {
    index_session *session = context;
    print_place(session, *place);
    if (session->request->names_patterns)
        print_pattern(session, ':');
    if (session->request->has_window)
        print_window(session, *place);
    output_byte(&session->out, '\n');
    return ++session->answers == session->request->max_count;
}

static int keep_hit(const hf_place *place, void *context) {
    hit_list *list = context;
    list->hits = grow(list->hits, &list->capacity, list->count + 1, sizeof *list->hits);
    list->hits[list->count++] = (hit){*place, list->session.pattern};
    return ++list->of_pattern == list->session.request->max_count;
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
    hit_list list = {.session = begin_session(request)};
    index_session *session = &list.session;
    const hf_pattern_list *patterns = &request->patterns;
    for (; session->pattern < patterns->count; session->pattern++) {
        hf_bytes pattern = patterns->items[session->pattern];
        const hf_index *index = session->tree.index;
        list.of_pattern = 0;
        check_index(&session->tree,
                    patterns->count > 1
                        ? hf_index_locate(index, pattern.data, pattern.size, keep_hit, &list)
                        : hf_index_locate(index, pattern.data, pattern.size, print_hit, session));
    }
    if (list.count)
        qsort_r(list.hits, list.count, sizeof *list.hits, compare_hits, patterns->items);
    for (size_t i = 0; i < list.count; i++) {
        session->pattern = list.hits[i].pattern;
        if ((i == 0 || compare_hits(&list.hits[i - 1], &list.hits[i], patterns->items) != 0) &&
            print_hit(&list.hits[i].place, session))
            break;
    }
    free(list.hits);
    return end_session(session);
}
