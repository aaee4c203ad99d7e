/* Each byte of a pattern narrows its rows to those that have the byte as their symbol, and follows
 * them. Every node on the way is a wait for memory. So the look-ups take turns, a node each, and
 * each asks for its next node before it gives way. */
#include "index/fm/fm_search.h"

#include "index/fm/fm_tables.h"

/* The first row and the end, or one of them twice if they lie in different blocks. */
typedef struct {
    hf_fm_cursor cursor;
    uint32_t places[2];
} bounds;

typedef struct {
    hf_lookup *lookup;
    size_t symbol;
    bool is_split;
    bounds parts[2];
} search;

HF_INLINE void ask_for_bounds(const bounds *part) {
    hf_fm_ask_for(&part->cursor, part->places[0]);
    hf_prefetch(hf_fm_line_at(&part->cursor, part->places[1]));
}

HF_INLINE bool enter(bounds *part, const hf_shard *shard, size_t symbol, size_t first, size_t end) {
    if (!hf_fm_enter(&part->cursor, shard, first))
        return false;
    part->places[0] = first % HF_FM_BLOCK_ROWS;
    part->places[1] = end % HF_FM_BLOCK_ROWS;
    hf_prefetch(&part->cursor.entries[symbol]);
    ask_for_bounds(part);
    return true;
}

/* Takes the rows of one more byte of the pattern, and starts on the next. */
HF_INLINE hf_fm_outcome take_rows(search *run, size_t first, size_t end) {
    hf_lookup *lookup = run->lookup;
    const hf_shard *shard = lookup->shard;
    if (first > end || end > shard->rows)
        return HF_FM_DAMAGED;
    if (first == end)
        return HF_FM_ENDED;
    if (++lookup->matched == lookup->m) {
        lookup->first = first;
        lookup->end = end;
        return HF_FM_ENDED;
    }
    const hf_fm_tables *tables = shard->tables;
    if (!(run->symbol = tables->head->symbol_of[lookup->pattern[lookup->matched]]))
        return HF_FM_ENDED;
    run->is_split = first / HF_FM_BLOCK_ROWS != end / HF_FM_BLOCK_ROWS;
    if (run->is_split && !enter(&run->parts[1], shard, run->symbol, end, end))
        return HF_FM_DAMAGED;
    return enter(&run->parts[0], shard, run->symbol, first, run->is_split ? first : end)
               ? HF_FM_GOES_ON
               : HF_FM_DAMAGED;
}

HF_INLINE hf_fm_outcome begin(search *run, hf_lookup *lookup) {
    const hf_fm_tables *tables = lookup->shard->tables;
    size_t symbol = tables->head->symbol_of[lookup->pattern[0]];
    run->lookup = lookup;
    lookup->first = lookup->end = lookup->matched = 0;
    if (!symbol)
        return HF_FM_ENDED;
    bool is_last = symbol + 1 == tables->layout.symbols;
    return take_rows(run, tables->bases[symbol],
                     is_last ? lookup->shard->rows : tables->bases[symbol + 1]);
}

/* Goes one node towards the symbol's leaf. */
HF_INLINE hf_fm_outcome descend(bounds *part, size_t symbol) {
    hf_fm_cursor *cursor = &part->cursor;
    uint32_t leaf = cursor->entries[symbol] & HF_FM_NO_LEAF, bit;
    if (HF_UNLIKELY(leaf == HF_FM_NO_LEAF)) {
        part->places[0] = part->places[1] = 0;
        return HF_FM_ENDED;
    }
    if (HF_UNLIKELY(hf_fm_is_at_leaf(cursor)))
        return HF_FM_ENDED;
    uint32_t side = leaf >= hf_fm_first_right_leaf(*cursor->node);
    HF_UNROLL
    for (size_t i = 0; i < 2; i++) {
        uint32_t ones = hf_fm_ones_before(cursor, part->places[i], &bit);
        part->places[i] = hf_select(side, ones, part->places[i] - ones);
    }
    if (!hf_fm_descend(cursor, side))
        return HF_FM_DAMAGED;
    if (hf_fm_is_at_leaf(cursor))
        return HF_FM_ENDED;
    ask_for_bounds(part);
    return HF_FM_GOES_ON;
}

HF_INLINE hf_fm_outcome take_turn(search *run) {
    const bounds *first = &run->parts[0], *end = &run->parts[run->is_split];
    hf_fm_outcome result = descend(&run->parts[0], run->symbol);
    if (run->is_split) {
        hf_fm_outcome other = descend(&run->parts[1], run->symbol);
        result = other > result ? other : result;
    }
    return result != HF_FM_ENDED
               ? result
               : take_rows(run, hf_fm_next_row(&first->cursor, run->symbol, first->places[0]),
                           hf_fm_next_row(&end->cursor, run->symbol, end->places[1]));
}

HF_INLINE bool look_up(hf_lookup *lookups, size_t count) {
    search runs[HF_FM_AT_ONCE];
    for (size_t begun = 0, running = 0; begun < count || running > 0;) {
        while (running < HF_FM_AT_ONCE && begun < count) {
            hf_fm_outcome result = begin(&runs[running], &lookups[begun++]);
            if (result == HF_FM_DAMAGED)
                return false;
            running += result == HF_FM_GOES_ON;
        }
        for (size_t i = 0; i < running;) {
            hf_fm_outcome result = take_turn(&runs[i]);
            if (result == HF_FM_DAMAGED)
                return false;
            if (result == HF_FM_GOES_ON)
                i++;
            else if (i < --running)
                runs[i] = runs[running];
        }
    }
    return true;
}

HF_WITH_BIT_INSTRUCTIONS static bool look_up_quickly(hf_lookup *lookups, size_t count) {
    return look_up(lookups, count);
}

bool hf_fm_look_up(hf_lookup *lookups, size_t count) {
    const hf_fm_tables *tables = lookups->shard->tables;
    return tables->has_bit_instructions ? look_up_quickly(lookups, count) : look_up(lookups, count);
}
