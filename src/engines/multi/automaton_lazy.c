/* Decides when a set's automaton is built. */
#include <stdatomic.h>

#include "engines/multi/automaton.h"
#include "engines/multi/tuning.h"

/* For the holder of the lock, which this releases. */
static hf_status build_and_unlock(hf_lazy_automaton *lazy, const hf_searcher *searcher) {
    hf_status status = HF_OK;
    if (!atomic_load_explicit(&lazy->built, memory_order_relaxed)) {
        lazy->memory = (hf_memory){.limit = hf_memory_left(lazy->matcher_memory, 0)};
        status = hf_automaton_build(&lazy->automaton, searcher, &lazy->memory);
        if (status != HF_OK)
            hf_release_all(&lazy->memory);
        atomic_store_explicit(&lazy->built, status == HF_OK, memory_order_release);
    }
    hf_lock_release(&lazy->lock);
    return status;
}

hf_status hf_automaton_of(const hf_searcher *searcher, const hf_automaton **out) {
    hf_lazy_automaton *lazy = ((const hf_set *)searcher->tables)->fallback;
    *out = &lazy->automaton;
    if (atomic_load_explicit(&lazy->built, memory_order_acquire))
        return HF_OK;
    hf_lock_take(&lazy->lock);
    return build_and_unlock(lazy, searcher);
}

bool hf_automaton_pays(const hf_searcher *searcher, size_t lookups) {
    hf_lazy_automaton *lazy = ((const hf_set *)searcher->tables)->fallback;
    uint64_t bytes = hf_total_size(&searcher->keys);
    if (searcher->is_forced || searcher->longest > HF_LONGEST_DENSE_PATTERN ||
        bytes > HF_MOST_DENSE_BYTES)
        return false;
    if (atomic_load_explicit(&lazy->built, memory_order_acquire))
        return true;
    if (atomic_load_explicit(&lazy->did_not_fit, memory_order_relaxed) ||
        atomic_fetch_add_explicit(&lazy->dense_lookups, lookups, memory_order_relaxed) <
            hf_lookups_worth_an_automaton((size_t)bytes))
        return false;
    /* While one thread builds it, the others go on with their filters. */
    if (!hf_lock_try(&lazy->lock))
        return false;
    bool fits = build_and_unlock(lazy, searcher) == HF_OK;
    atomic_store_explicit(&lazy->did_not_fit, !fits, memory_order_relaxed);
    return fits;
}
