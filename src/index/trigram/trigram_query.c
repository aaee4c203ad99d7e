#include "base/sized.h"
#include "index/trigram/segment.h"
#include "index/trigram/trigrams.h"

enum {
    /* A longer pattern's further trigrams seldom rule out more. */
    MOST_TRIGRAMS = 48,
    /* Work is counted in postings read. Opening and searching a small file takes about this long, a
     * look-up that long, and scanning a posting's worth of text this many bytes. */
    UNIT_WORK = 2000,
    LOOKUP_WORK = 40,
    BYTES_A_POSTING = 16,
};

typedef struct {
    const hf_index *index;
    hf_index_query query;
    uint64_t *chosen; /* a bit for each piece */
    uint16_t *units, *others;
    const hf_segment_record *segment;
    uint64_t work;
} selection;

static void choose_piece(selection *run, uint64_t piece) {
    if (piece < run->index->header.pieces.count)
        run->chosen[piece / 64] |= UINT64_C(1) << piece % 64;
}

/* These return false for damage. */

/* The first so many of `units`, or if that is null of all. */
static bool choose_units(selection *run, const uint16_t *units, size_t count) {
    for (size_t i = 0; i < count; i++) {
        const uint32_t *owner =
            hf_items(run->index, run->segment->owners, units ? units[i] : i, 1, 4);
        if (!owner)
            return false;
        choose_piece(run, *owner);
    }
    return true;
}

static size_t intersect(uint16_t *units, size_t count, const uint16_t *others, size_t other_count) {
    size_t kept = 0;
    for (size_t i = 0, j = 0; i < count && j < other_count;) {
        uint16_t one = units[i], other = others[j];
        if (one == other)
            units[kept++] = one;
        i += one <= other;
        j += other <= one;
    }
    return kept;
}

static bool choose_holders(selection *run, const uint32_t *trigrams, size_t trigram_count) {
    hf_postings lists[MOST_TRIGRAMS];
    for (size_t i = 0; i < trigram_count; i++) {
        hf_postings list;
        run->work += LOOKUP_WORK;
        if (!hf_postings_of(run->index, run->segment, trigrams[i], &list))
            return false;
        if (list.left == 0)
            return true;
        size_t place = i;
        for (; place > 0 && lists[place - 1].left > list.left; place--)
            lists[place] = lists[place - 1];
        lists[place] = list;
    }
    size_t count = 1;
    for (size_t i = 0; i < trigram_count && (i == 0 || lists[i].left < count * UNIT_WORK); i++) {
        size_t size = lists[i].left;
        run->work += size;
        if (!hf_read_postings(&lists[i], i == 0 ? run->units : run->others))
            return false;
        count = i == 0 ? size : intersect(run->units, count, run->others, size);
    }
    return choose_units(run, run->units, count);
}

/* Once asking has taken as long as scanning the segment's text would, all of that is chosen. */
static bool choose_in_segment(selection *run) {
    uint64_t units = run->segment->owners.count;
    uint64_t budget = units * UNIT_WORK + run->segment->text_bytes / BYTES_A_POSTING;
    run->work = 0;
    for (size_t i = 0; i < run->query.count; i++) {
        uint32_t trigrams[MOST_TRIGRAMS];
        hf_bytes pattern = run->query.patterns[i];
        size_t count = hf_pattern_trigrams(pattern.data, pattern.size, trigrams, MOST_TRIGRAMS);
        if (count == 0 || run->work > budget)
            return choose_units(run, NULL, (size_t)units);
        if (!choose_holders(run, trigrams, count))
            return false;
    }
    return run->query.count == 0 || choose_holders(run, &(uint32_t){HF_UNFILTERED}, 1);
}

typedef struct {
    const selection *run;
    int (*callback)(const hf_span *span, void *context);
    void *context;
    hf_span span; /* that may yet grow */
    bool has_span;
    uint64_t next_marked;
} span_reporter;

static hf_status report(span_reporter *out, const hf_span *next) {
    if (next && out->has_span && next->source == out->span.source && next->start <= out->span.end) {
        out->span.end = next->end > out->span.end ? next->end : out->span.end;
        return HF_OK;
    }
    if (out->has_span && out->callback(&out->span, out->context))
        return HF_STOPPED;
    if ((out->has_span = next != NULL))
        out->span = *next;
    return HF_OK;
}

/* Those up to and including this source. */
static hf_status report_marked(span_reporter *out, uint64_t last) {
    const hf_index *index = out->run->index;
    uint32_t wanted = out->run->query.marks;
    hf_status status = HF_OK;
    for (; wanted && out->next_marked < index->header.marked.count && status == HF_OK;
         out->next_marked++) {
        const hf_marked_record *marked = HF_ITEM(index, marked, hf_marked_record, out->next_marked);
        if (!marked || marked->source > last)
            return marked ? HF_OK : HF_ERROR_DAMAGED;
        if (!(marked->marks & wanted))
            continue;
        const hf_source_record *source = HF_ITEM(index, sources, hf_source_record, marked->source);
        status =
            source ? report(out, &(hf_span){marked->source, 0, source->size, 0}) : HF_ERROR_DAMAGED;
    }
    return status;
}

/* The first of the pieces whose end has more lines than this before it, or `count`. */
static size_t first_past(const hf_piece_record *pieces, size_t count, uint64_t lines) {
    size_t low = 0;
    while (low < count) {
        size_t middle = low + (count - low) / 2;
        if (pieces[middle].lines > lines)
            count = middle;
        else
            low = middle + 1;
    }
    return low;
}

/* Widens the span of a piece, among those of its source, by the lines of context. */
static hf_span span_of(const hf_index_query *query, const hf_piece_record *pieces, size_t count,
                       size_t number) {
    size_t first = number, last = number;
    uint64_t before = number ? pieces[number - 1].lines : 0, through = pieces[number].lines;
    if (query->lines_before)
        first = before > query->lines_before
                    ? first_past(pieces, number, before - query->lines_before)
                    : 0;
    if (query->lines_after)
        last = query->lines_after > UINT64_MAX - through
                   ? count
                   : first_past(pieces, count, through + query->lines_after - 1);
    return (hf_span){pieces[number].source, first ? pieces[first - 1].end : 0,
                     pieces[hf_min(last, count - 1)].end, first ? pieces[first - 1].lines : 0};
}

static hf_status report_spans(span_reporter *out) {
    const hf_index *index = out->run->index;
    const hf_source_record *source = NULL;
    const hf_piece_record *pieces = NULL;
    hf_status status = HF_OK;
    for (uint64_t word = 0; word * 64 < index->header.pieces.count; word++)
        for (uint64_t bits = out->run->chosen[word]; bits && status == HF_OK; bits &= bits - 1) {
            uint64_t number = word * 64 + hf_lowest_bit(bits);
            const hf_piece_record *piece = HF_ITEM(index, pieces, hf_piece_record, number);
            const hf_source_record *owner =
                piece ? HF_ITEM(index, sources, hf_source_record, piece->source) : NULL;
            if (owner && owner != source)
                pieces = hf_items(index, index->header.pieces, owner->start, owner->piece_count,
                                  sizeof *pieces);
            if (!(source = owner) || !pieces || number - source->start >= source->piece_count)
                return HF_ERROR_DAMAGED;
            hf_span span = span_of(&out->run->query, pieces, source->piece_count,
                                   (size_t)(number - source->start));
            if (span.start >= span.end)
                return HF_ERROR_DAMAGED;
            if ((status = report_marked(out, span.source)) == HF_OK)
                status = report(out, &span);
        }
    if (status == HF_OK)
        status = report_marked(out, UINT64_MAX);
    return status == HF_OK ? report(out, NULL) : status;
}

hf_status hf_index_candidates(const hf_index *index, const hf_index_query *query,
                              int (*callback)(const hf_span *span, void *context), void *context) {
    selection run = {.index = index, .query.size = sizeof run.query};
    hf_status status =
        query && callback ? hf_expect_kind(index, HF_INDEX_TRIGRAM) : HF_ERROR_ARGUMENT;
    if (status != HF_OK ||
        (status = hf_read_sized(&run.query, query, offsetof(hf_index_query, marks))) != HF_OK)
        return status;
    if (run.query.count && !run.query.patterns)
        return HF_ERROR_ARGUMENT;
    hf_memory memory = {0};
    run.chosen = hf_allocate(&memory, index->header.pieces.count / 64 + 1, sizeof *run.chosen);
    run.units = hf_allocate(&memory, HF_MOST_UNITS, sizeof *run.units);
    run.others = hf_allocate(&memory, HF_MOST_UNITS, sizeof *run.others);
    status = memory.status;
    for (uint64_t i = 0; i < index->facts.parts && status == HF_OK; i++)
        if (!(run.segment = hf_segment(index, i)) || !choose_in_segment(&run))
            status = HF_ERROR_DAMAGED;
    if (status == HF_OK)
        status =
            report_spans(&(span_reporter){.run = &run, .callback = callback, .context = context});
    hf_release_all(&memory);
    return status;
}
