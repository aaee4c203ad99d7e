/* The tables, and then each step with the pattern under the text. */
#include <inttypes.h>

#include "explain/recording.h"

enum { LEAST_WIDTH = 64, MOST_WIDTH = 200, MARGIN = 8, SHOWN_MATCHES = 100 };

static void show_row(const recording *trace, size_t first, size_t end, output *out) {
    const hf_cell *cell = &trace->cells[first];
    char name[5];
    bool is_under_a_row_as_long = first > 0 && cell[-1].index == trace->cells[end - 1].index;
    if (cell->index >= 0 && !is_under_a_row_as_long) {
        output_format(out, "%-18s", "");
        for (size_t i = first; i < end; i++)
            output_format(out, " %3" PRId64, trace->cells[i].index);
        output_byte(out, '\n');
    }
    output_format(out, "%-12s %-4s:", cell->table,
                  cell->byte < 0 ? "" : byte_name(cell->byte, name));
    for (size_t i = first; i < end; i++) {
        int64_t value = trace->cells[i].value;
        if (strcmp(cell->table, "byte") == 0 && value >= 0)
            output_format(out, " %3s", byte_name((int)value, name));
        else
            output_format(out, " %3" PRId64, value);
    }
    output_byte(out, '\n');
}

static void show_findings(const recording *trace, const step *now, output *out) {
    if (now->hash != NONE && now->comparison_count && !now->finding_count)
        output_text(out, "spurious hit; ");
    for (size_t i = 0; i < now->finding_count; i++) {
        const finding *found = &trace->findings[now->first_finding + i];
        output_format(out, "MATCH at %" PRIu64, found->start);
        if (hf_matcher_engine(trace->matcher) == HF_ENGINE_AHO_CORASICK) {
            hf_bytes pattern = hf_pattern(trace->matcher, found->pattern);
            output_text(out, " of \"");
            show_bytes(out, pattern.data, hf_min(pattern.size, MOST_WIDTH));
            output_byte(out, '"');
        }
        output_text(out, "; ");
    }
}

static void show_comment(const recording *trace, const step *now, output *out) {
    char name[5];
    if (now->hash != NONE)
        output_format(out, "hash %" PRIu64 "; ", now->hash);
    if (now->comparison_count)
        output_format(out, "%zu compared; ", now->comparison_count);
    if (now->read != NONE)
        output_format(out, "read %s; ",
                      byte_name(((const uint8_t *)trace->text.data)[now->read], name));
    for (const hf_cell *cell = now->cells; !now->live_count && cell < now->cells + now->cell_count;
         cell++) {
        output_text(out, cell->table);
        if (cell->byte >= 0)
            output_format(out, "[%s]", byte_name(cell->byte, name));
        if (cell->index >= 0)
            output_format(out, "[%" PRId64 "]", cell->index);
        output_format(out, " = %" PRId64 "; ", cell->value);
    }
    show_findings(trace, now, out);
    if (now->live_count)
        output_text(out, "live states");
    for (size_t i = 0; i < now->live_count; i++)
        output_format(out, " %" PRIu64, trace->live[now->first_live + i]);
    if (now->state != NONE && !now->live_count)
        output_format(out, "state %" PRIu64, now->state);
    if (now->shift != NONE)
        output_format(out, "shift %" PRIu64 " (%s)", now->shift, now->rule);
    else if (now->state == NONE)
        output_text(out, "on to the next candidate or the end");
    output_byte(out, '\n');
}

/* A set has no one pattern to lay under the text. So there stands the window that was hashed, or
 * what the trie's state spells. */
static hf_bytes laid_under(const recording *trace, const step *now) {
    const uint8_t *here = (const uint8_t *)trace->text.data + now->position;
    if (now->hash != NONE && hf_pattern_count(trace->matcher) > 1)
        return (hf_bytes){here, (size_t)now->window};
    if (hf_matcher_engine(trace->matcher) != HF_ENGINE_AHO_CORASICK)
        return hf_pattern(trace->matcher,
                          now->finding_count ? trace->findings[now->first_finding].pattern : 0);
    uint64_t depth = now->read == NONE ? trace->comparisons[now->first_comparison].index
                                       : now->read - now->position + (now->state != 0);
    return (hf_bytes){here, (size_t)depth};
}

/* `from` is the offset of the first column. */
static void show_step(const recording *trace, const step *now, uint64_t from, size_t width,
                      output *out) {
    hf_bytes pattern = laid_under(trace, now);
    size_t indent = (size_t)(now->position - from), shown = hf_min(pattern.size, width - indent);
    char underline[MOST_WIDTH];
    memset(underline, ' ', indent);
    memset(underline + indent, '.', width - indent);
    size_t underlined = indent + shown;
    for (size_t i = 0; i < now->comparison_count; i++) {
        const comparison *made = &trace->comparisons[now->first_comparison + i];
        if (made->offset - from >= width)
            continue;
        underline[made->offset - from] = made->equal ? '=' : 'x';
        underlined = hf_max(underlined, (size_t)(made->offset - from) + 1);
    }
    if (now->read - from < width) {
        underline[now->read - from] = '^';
        underlined = hf_max(underlined, (size_t)(now->read - from) + 1);
    }
    output_format(out, "%*" PRIu64 " %*s", MARGIN - 1, now->position, (int)indent, "");
    show_bytes(out, pattern.data, shown);
    output_format(out, "\n%*s%.*s  ", MARGIN, "", (int)underlined, underline);
    show_comment(trace, now, out);
}

static bool has_unprintable_pattern(const hf_matcher *matcher) {
    for (size_t i = 0; i < hf_pattern_count(matcher); i++) {
        hf_bytes pattern = hf_pattern(matcher, i);
        for (size_t at = 0; at < pattern.size; at++)
            if (!is_printable(((const uint8_t *)pattern.data)[at]))
                return true;
    }
    return false;
}

static void show_steps(const recording *trace, output *out) {
    size_t m = hf_reach(trace->matcher), width = hf_min(hf_max(LEAST_WIDTH, m + 24), MOST_WIDTH);
    uint64_t from = NONE;
    if (trace->step_count)
        output_text(out, "\nUnder each try: = equal, x differs, ^ read, . not looked at.\n");
    if (trace->step_count && has_unprintable_pattern(trace->matcher))
        output_text(out, "A ? may stand for any byte that is not printable ASCII.\n");
    for (const step *now = trace->steps; now < trace->steps + trace->step_count; now++) {
        bool goes_back = now->position < from;
        if (goes_back || now->position + hf_min(m + 1, width) > from + width) {
            size_t lead = goes_back && m < width ? width - m - 1 : 0;
            from = now->position - (now->position < lead ? now->position : lead);
            output_format(out, "\n%*" PRIu64 " ", MARGIN - 1, from);
            show_bytes(out, (const uint8_t *)trace->text.data + from,
                       hf_min(width, trace->text.size - (size_t)from));
            output_byte(out, '\n');
        }
        show_step(trace, now, from, width, out);
    }
    if (trace->steps_cut)
        output_format(out,
                      "\nThe trace is cut after %zu steps. The counts are of the whole search.\n",
                      trace->step_count);
}

void show_text(const recording *trace, output *out) {
    output_format(out, "Algorithm: %s\n", trace->algorithm);
    if (hf_matcher_engine(trace->matcher) == HF_ENGINE_BACKWARD)
        output_text(out, "It reads from right to left, over the reversed patterns.\n");
    if (trace->plan.size)
        output_write(out, trace->plan.data, trace->plan.size);
    if (trace->cell_count)
        output_byte(out, '\n');
    for (size_t first = 0, end; first < trace->cell_count; first = end)
        show_row(trace, first, end = end_of_row(trace, first), out);
    if (trace->tables_cut)
        output_format(out, "The tables are cut after %d entries.\n", MOST_CELLS);
    show_trie(trace, out);
    show_steps(trace, out);
    output_text(out, trace->match_count ? "\nMatches:" : "\nMatches: none");
    for (size_t i = 0; i < hf_min(trace->match_count, SHOWN_MATCHES); i++)
        output_format(out, " %" PRIu64, trace->matches[i]);
    if (trace->match_count > SHOWN_MATCHES)
        output_format(out, " and %" PRIu64 " more", trace->match_total - SHOWN_MATCHES);
    output_format(out, "\nComparisons: %" PRIu64 "\n", trace->comparison_total);
}
