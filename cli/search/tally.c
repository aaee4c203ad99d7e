#include "search/tally.h"

#include <stdatomic.h>

#include "common/message.h"
#include "read/encoding_hints.h"

struct tally {
    _Atomic uint64_t count; /* a tally is an array of these, one for each pattern */
};

tally *tally_new(size_t patterns) {
    return allocate(patterns, sizeof(tally));
}

static void pass_on(tally_batch *local, size_t slot) {
    if (local->recent[slot].count)
        atomic_fetch_add_explicit(&local->totals[local->recent[slot].pattern].count,
                                  local->recent[slot].count, memory_order_relaxed);
    local->recent[slot].count = 0;
}

void tally_add(tally_batch *local, uint32_t pattern) {
    size_t slot = pattern % COUNT_OF(local->recent);
    if (local->recent[slot].pattern != pattern || local->recent[slot].count == UINT32_MAX)
        pass_on(local, slot);
    local->recent[slot].pattern = pattern;
    local->recent[slot].count++;
}

bool tally_flush(tally_batch *local) {
    bool any = false;
    for (size_t slot = 0; slot < COUNT_OF(local->recent); slot++) {
        any |= local->recent[slot].count > 0;
        pass_on(local, slot);
    }
    return any;
}

static int count_match(const hf_match *match, void *local) {
    tally_add(local, match->pattern);
    return 0;
}

hf_status tally_block(tally *totals, const hf_matcher *matcher, block *piece) {
    tally_batch local = {.totals = totals};
    hf_status status = block_scan(piece, matcher, piece->from, piece->to, count_match, &local);
    piece->holds |= tally_flush(&local) ? HOLDS_MATCH : 0;
    return status;
}

bool tally_print(const query *search, output *out) {
    const hf_matcher *matcher = search->matcher;
    const uint32_t *spelling_of = search->spelling_of;
    report_kind report = search->opts->report;
    bool any = false;
    for (size_t i = 0, next, end = hf_pattern_count(matcher); i < end; i = next) {
        uint64_t count = 0;
        for (next = i;
             next == i || (spelling_of && next < end && spelling_of[next] == spelling_of[i]);
             next++)
            count += search->tally[hf_first_equal(matcher, next)].count;
        any |= (count > 0) == (report == REPORT_TALLY);
        if (report == REPORT_TALLY) {
            output_number(out, count, 0);
            output_byte(out, '\t');
        } else if (count > 0) {
            continue;
        }
        hf_bytes pattern = label_of(search, i);
        output_write(out, pattern.data, pattern.size);
        output_byte(out, '\n');
    }
    return any;
}
