#include "scan/unseen.h"

#include "scan/named_query.h"

/* Compiling a byte costs about as much as taking two matches. */
static uint64_t matches_worth_compiling(const hf_matcher *matcher) {
    uint64_t matches = 1 << 17;
    for (size_t i = 0, count = hf_pattern_count(matcher); i < count; i++)
        matches += 2 * (uint64_t)hf_pattern(matcher, i).size;
    return matches;
}

void hf_unseen_begin(hf_unseen *unseen, const hf_query *query, const uint64_t *totals) {
    /* The caller's own signatures cannot be compiled again, as their kinds are not known. */
    bool can_narrow = hf_is_literal(query->matcher) || query->list.notes;
    *unseen = (hf_unseen){
        .whole = query,
        .totals = totals,
        .current = &unseen->first,
        .first = {*query, 1, can_narrow ? matches_worth_compiling(query->matcher) : UINT64_MAX}};
    pthread_mutex_init(&unseen->lock, NULL);
}

static void release(hf_unseen *unseen, hf_narrowed_query *narrowed) {
    if (--narrowed->users > 0 || narrowed == &unseen->first)
        return;
    hf_free(narrowed->query.own_matcher);
    hf_free_proteins(&narrowed->query);
    free(narrowed->query.compiled);
    free(narrowed);
}

void hf_unseen_end(hf_unseen *unseen) {
    release(unseen, unseen->current);
    pthread_mutex_destroy(&unseen->lock);
}

static bool compile_literals(hf_query *query, const hf_matcher *whole, size_t count) {
    hf_bytes *patterns = hf_new_array(count, sizeof *patterns);
    for (size_t i = 0; patterns && i < count; i++)
        patterns[i] = hf_pattern(whole, query->compiled[i]);
    bool is_compiled =
        patterns && hf_compile(patterns, count, &query->matching, &query->own_matcher) == HF_OK;
    free(patterns);
    query->matcher = query->own_matcher;
    return is_compiled && hf_meet_memory_limit(query) == HF_OK;
}

/* Fills in a copy of the last query. Returns false if it does not fit in memory. */
static bool compile_unseen(const hf_unseen *unseen, hf_query *query) {
    const hf_query *last = &unseen->current->query;
    size_t count = 0, last_count = hf_pattern_count(last->matcher);
    query->matcher = query->own_matcher = NULL;
    query->proteins = NULL;
    if (!(query->compiled = hf_new_array(last_count, sizeof *query->compiled)))
        return false;
    for (uint32_t i = 0; i < last_count; i++) {
        uint32_t spelling = hf_spelling_at(last, i);
        if (hf_first_equal(last->matcher, i) == i &&
            __atomic_load_n(&unseen->totals[spelling], __ATOMIC_RELAXED) == 0)
            query->compiled[count++] = spelling;
    }
    if (count == 0)
        return true;
    hf_fault fault = {0};
    bool is_compiled = query->list.notes
                           ? hf_compile_listed(query, count, hf_motif_rules(last->matcher), &fault)
                           : compile_literals(query, unseen->whole->matcher, count);
    hf_fault_free(&fault);
    return is_compiled;
}

/* This only saves time, so a failure leaves things as they are. */
static void narrow(hf_unseen *unseen) {
    hf_narrowed_query *last = unseen->current, *narrowed = malloc(sizeof *narrowed);
    last->matches_left = UINT64_MAX;
    if (!narrowed)
        return;
    *narrowed = (hf_narrowed_query){last->query, 1, UINT64_MAX};
    hf_query *query = &narrowed->query;
    if (!compile_unseen(unseen, query)) {
        release(unseen, narrowed);
        return;
    }
    if (query->matcher)
        narrowed->matches_left = matches_worth_compiling(query->matcher);
    unseen->current = narrowed;
    release(unseen, last);
}

hf_narrowed_query *hf_unseen_take(hf_unseen *unseen, uint64_t *most_matches) {
    pthread_mutex_lock(&unseen->lock);
    if (unseen->current->matches_left == 0)
        narrow(unseen);
    hf_narrowed_query *taken = unseen->current;
    taken->users++;
    *most_matches = taken->matches_left;
    pthread_mutex_unlock(&unseen->lock);
    return taken;
}

void hf_unseen_give_back(hf_unseen *unseen, hf_narrowed_query *taken, uint64_t matches) {
    pthread_mutex_lock(&unseen->lock);
    taken->matches_left -= matches < taken->matches_left ? matches : taken->matches_left;
    release(unseen, taken);
    pthread_mutex_unlock(&unseen->lock);
}
