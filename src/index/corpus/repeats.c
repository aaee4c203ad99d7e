/* Repeats are the inner nodes of the suffix tree, which are intervals of the LCP array. They are
 * found cluster by cluster: a cluster is a run of suffixes that share at least the least length. */
#include <stdlib.h>

#include "index/corpus/lcp.h"

/* What stands before all the occurrences in an interval, if that is not one byte. */
enum { MIXED = 256 };

typedef struct {
    size_t position;
    size_t left;   /* bytes to the end of its source */
    size_t shared; /* with the member before */
    size_t home;   /* the first member that starts with all of those bytes */
    unsigned before;
} member;

typedef struct {
    size_t depth, first;
    size_t lowest[2]; /* positions */
    unsigned before;
} interval;

typedef struct {
    size_t length, count, first_position, places_at;
} found_repeat;

typedef struct {
    hf_whole_text whole;
    hf_lcp lcp;
    size_t least;
    hf_memory memory;
    member *members;
    interval *stack;
    found_repeat *repeats;
    size_t *positions;
    size_t member_count, member_room, stack_room, repeat_count, repeat_room, position_count,
        position_room;
} repeat_search;

static int compare_sizes(const void *a, const void *b) {
    return (*(const size_t *)a > *(const size_t *)b) - (*(const size_t *)a < *(const size_t *)b);
}

static int compare_members(const void *left, const void *right) {
    const member *a = left, *b = right;
    return a->home != b->home ? compare_sizes(&a->home, &b->home)
                              : compare_sizes(&a->left, &b->left);
}

static int compare_repeats(const void *left, const void *right) {
    const found_repeat *a = left, *b = right;
    return a->length != b->length ? compare_sizes(&b->length, &a->length)
                                  : compare_sizes(&a->first_position, &b->first_position);
}

static bool has_failed(const repeat_search *run) {
    return run->memory.status != HF_OK;
}

/* qsort takes memory of its own, which must count against the limit too. */
static bool has_room_to_sort(repeat_search *run, uint64_t bytes) {
    if (run->memory.limit && run->memory.used + bytes > run->memory.limit)
        run->memory.status = HF_ERROR_MEMORY_LIMIT;
    return !has_failed(run);
}

/* Keeps a stack of the members that share less with the one before than all later ones do. */
static bool find_homes(repeat_search *run) {
    bool any_moves = false;
    for (size_t i = 0, height = 0; i < run->member_count; i++) {
        member *next = &run->members[i];
        while (height > 0 && run->stack[height - 1].depth >= next->shared)
            height--;
        run->stack[height++] = (interval){.depth = next->shared, .first = i};
        size_t low = 0;
        for (size_t high = height; high - low > 1;) {
            size_t middle = (low + high) / 2;
            *(run->stack[middle].depth < next->left ? &low : &high) = middle;
        }
        any_moves |= (next->home = run->stack[low].first) != i;
    }
    return any_moves;
}

/* The suffixes were sorted as if they ran on past their sources. Cut off there, each belongs before
 * all the others that start with it. */
static void cut_at_source_ends(repeat_search *run) {
    member *members = run->members;
    bool any_moves = find_homes(run);
    for (size_t i = 0; i < run->member_count; i++)
        run->stack[i].depth = members[i].shared;
    if (any_moves && has_room_to_sort(run, run->member_count * 2 * sizeof(void *)))
        qsort(members, run->member_count, sizeof *members, compare_members);
    if (has_failed(run))
        return;
    members[0].shared = 0;
    for (size_t i = 1; i < run->member_count; i++) {
        size_t shared = hf_min(members[i - 1].left, members[i].left);
        for (size_t between = members[i - 1].home + 1; between <= members[i].home; between++)
            shared = hf_min(shared, run->stack[between].depth);
        members[i].shared = shared;
    }
}

static void absorb(interval *into, const interval *part) {
    size_t lowest = hf_min(into->lowest[0], part->lowest[0]);
    into->lowest[1] =
        hf_min(hf_max(into->lowest[0], part->lowest[0]), hf_min(into->lowest[1], part->lowest[1]));
    into->lowest[0] = lowest;
    into->before = into->before == part->before ? into->before : MIXED;
}

static void keep_repeat(repeat_search *run, const interval *node, size_t end) {
    size_t count = end - node->first, listed = count <= HF_MOST_LISTED_PLACES ? count : 2;
    run->repeats = hf_grow(&run->memory, run->repeats, &run->repeat_room, run->repeat_count + 1,
                           sizeof *run->repeats);
    run->positions = hf_grow(&run->memory, run->positions, &run->position_room,
                             run->position_count + listed, sizeof(size_t));
    if (has_failed(run))
        return;
    run->repeats[run->repeat_count++] =
        (found_repeat){node->depth, count, node->lowest[0], run->position_count};
    for (size_t i = 0; i < listed; i++)
        run->positions[run->position_count++] =
            listed == count ? run->members[node->first + i].position : node->lowest[i];
}

static void find_intervals(repeat_search *run) {
    size_t height = 0;
    for (size_t i = 0; i < run->member_count; i++) {
        const member *leaf = &run->members[i];
        size_t next = i + 1 < run->member_count ? leaf[1].shared : 0;
        interval done = {0, i, {leaf->position, SIZE_MAX}, leaf->before};
        while (height > 0 && run->stack[height - 1].depth > next) {
            absorb(&run->stack[--height], &done);
            done = run->stack[height];
            if (done.before == MIXED && done.depth >= run->least)
                keep_repeat(run, &done, i + 1);
        }
        done.depth = next;
        if (height > 0 && run->stack[height - 1].depth == next)
            absorb(&run->stack[height - 1], &done);
        else
            run->stack[height++] = done;
    }
}

static hf_status take_cluster(repeat_search *run, size_t first, size_t end) {
    const hf_lcp *lcp = &run->lcp;
    run->members =
        hf_grow(&run->memory, run->members, &run->member_room, end - first, sizeof(member));
    run->stack = hf_grow(&run->memory, run->stack, &run->stack_room, end - first, sizeof(interval));
    if (has_failed(run))
        return run->memory.status;
    /* Most clusters are only the tails of longer repeats, with one byte before them all. */
    bool is_tail = true;
    for (size_t i = 0; i < end - first; i++) {
        size_t position = hf_lcp_number(lcp, lcp->suffixes, first + i);
        unsigned before = position ? lcp->text[position - 1] : HF_SEPARATOR;
        run->members[i] = (member){.position = position,
                                   .before = before,
                                   .shared = i ? hf_lcp_number(lcp, lcp->shared, position) : 0};
        is_tail &= before != HF_SEPARATOR && before == run->members[0].before;
    }
    if (is_tail)
        return HF_OK;
    run->member_count = 0;
    for (size_t i = 0, shared = 0; i < end - first; i++) {
        member next = run->members[i];
        const hf_source_text *source = hf_source_text_at(&run->whole, next.position);
        next.left = next.position < source->start ? 0 : hf_excess(source->end, next.position);
        next.shared = shared = hf_min(shared, next.shared);
        next.before = next.position == source->start ? MIXED : next.before;
        if (next.left >= run->least) {
            run->members[run->member_count++] = next;
            shared = SIZE_MAX;
        }
    }
    if (run->member_count > 1)
        cut_at_source_ends(run);
    if (run->member_count > 1 && !has_failed(run))
        find_intervals(run);
    return run->memory.status;
}

static hf_status find_repeats(repeat_search *run) {
    const hf_lcp *lcp = &run->lcp;
    hf_status status = hf_lcp_build(&run->lcp, &run->whole, &run->memory);
    for (size_t rank = 1, first = 0; rank <= lcp->size && status == HF_OK; rank++) {
        hf_lcp_prefetch(lcp, rank + 24);
        if (rank < lcp->size &&
            hf_lcp_number(lcp, lcp->shared, hf_lcp_number(lcp, lcp->suffixes, rank)) >= run->least)
            continue;
        if (rank - first > 1)
            status = take_cluster(run, first, rank);
        first = rank;
    }
    return status;
}

static hf_status report(const repeat_search *run, const found_repeat *found,
                        int (*callback)(const hf_repeat *repeat, void *context), void *context) {
    hf_place places[HF_MOST_LISTED_PLACES];
    hf_repeat repeat = {found->length, found->count, places,
                        found->count <= HF_MOST_LISTED_PLACES ? found->count : 2};
    size_t *positions = run->positions + found->places_at;
    qsort(positions, repeat.listed, sizeof *positions, compare_sizes);
    for (size_t i = 0; i < repeat.listed; i++) {
        const hf_source_text *source = hf_source_text_at(&run->whole, positions[i]);
        places[i] = (hf_place){source->number, positions[i] - source->start};
    }
    return callback(&repeat, context) ? HF_STOPPED : HF_OK;
}

hf_status hf_index_repeats(const hf_index *index, uint64_t least_length, uint64_t memory,
                           int (*callback)(const hf_repeat *repeat, void *context), void *context) {
    const hf_corpus *corpus = NULL;
    hf_status status = callback && least_length ? hf_corpus_of(index, &corpus) : HF_ERROR_ARGUMENT;
    if (status != HF_OK || least_length >= index->header.text_bytes)
        return status;
    repeat_search run = {.least = (size_t)least_length, .memory.limit = memory};
    status = hf_gather_whole_text(&run.whole, corpus, &run.memory);
    if (status == HF_OK)
        status = find_repeats(&run);
    hf_release(&run.memory, run.members);
    hf_release(&run.memory, run.stack);
    if (status == HF_OK && !has_room_to_sort(&run, run.repeat_count * sizeof *run.repeats))
        status = run.memory.status;
    if (status == HF_OK && run.repeat_count)
        qsort(run.repeats, run.repeat_count, sizeof *run.repeats, compare_repeats);
    for (size_t i = 0; i < run.repeat_count && status == HF_OK; i++)
        status = report(&run, &run.repeats[i], callback, context);
    hf_release_all(&run.memory);
    return status;
}
