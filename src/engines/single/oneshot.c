#include "engines/single/oneshot.h"

#include "engines/single/single.h"
#include "engines/single/tuning.h"

static int keep_start_and_stop(const hf_match *match, void *start) {
    *(size_t *)start = (size_t)match->start;
    return 1;
}

const uint8_t *hf_find_first_prepared(const hf_kernels *kernels, const uint8_t *text, size_t n,
                                      const uint8_t *pattern, size_t m) {
    uint8_t slots[1 << HF_STACK_SLOT_BITS];
    hf_single single = {0};
    hf_rank_offsets(&single.ranking, pattern, m, false);
    if (m >= HF_SKIP_SHORTEST)
        hf_skip_build(&single.skip, pattern, hf_skip_stride(hf_min(m, HF_STACK_SKIP_SPAN)), slots,
                      HF_STACK_SLOT_BITS, false);
    hf_searcher searcher = {.ops = &hf_single_engine,
                            .tables = &single,
                            .kernels = kernels,
                            .longest = m,
                            .engine = HF_ENGINE_PROBE};
    hf_state_room room;
    size_t start = 0;
    hf_search search = hf_search_begin(&searcher, &room);
    search.text = text;
    search.size = search.limit = n;
    search.callback = keep_start_and_stop;
    search.context = &start;
    hf_search_run(&search);
    return search.status == HF_STOPPED ? text + start : NULL;
}

const uint8_t *hf_find_last_linear(const uint8_t *text, size_t n, const uint8_t *pattern,
                                   size_t m) {
    size_t start;
    return hf_two_way_find_last(text, n, pattern, m, &start) ? text + start : NULL;
}
