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
    /* A list's pages may have to be mapped and checked first. */
    FRESH_LIST_WORK = 1000,
};

typedef struct {
    const hf_index *index;
    hf_index_query query;
    uint64_t *chosen; /* a bit for each piece */
    uint16_t *units, *others;
    const hf_segment_record *segment;
    uint64_t *work; /* for each segment */
} selection;

/* A pattern's trigrams, with the rarest first. Most segments are then ruled out by a few. */
typedef struct {
    struct {
        uint32_t trigram;
        uint32_t share; /* of the units that had it in the last segments, out of 65,536 */
    } items[MOST_TRIGRAMS];
    size_t count;
    bool is_ranked;
} trigram_ranking;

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
    for (size_t i = 0, j = 0; i < count; i++) {
        while (j < other_count && others[j] < units[i])
            j++;
        units[kept] = units[i];
        kept += j < other_count && others[j] == units[i];
    }
    return kept;
}

static bool open_list(selection *run, trigram_ranking *ranking, size_t rank, hf_postings *list) {
    if (!hf_postings_of(run->index, run->segment, ranking->items[rank].trigram, list))
        return false;
    uint32_t share = list->count ? (list->count << 16) / list->units : 0;
    ranking->items[rank].share = (ranking->items[rank].share + share) / 2;
    return true;
}

static void put_rarest_first(trigram_ranking *ranking) {
    for (size_t i = 1; i < ranking->count; i++) {
        __typeof__(*ranking->items) item = ranking->items[i];
        size_t place = i;
        for (; place > 0 && ranking->items[place - 1].share > item.share; place--)
            ranking->items[place] = ranking->items[place - 1];
        ranking->items[place] = item;
    }
}

/* It stops once the lists that ruled nothing out have cost as much as searching what is left. */
static bool intersect_lists(selection *run, trigram_ranking *ranking, uint64_t *work) {
    size_t count = 1;
    for (size_t i = 0, wasted = 0; i < ranking->count && wasted < count * UNIT_WORK; i++) {
        hf_postings list;
        size_t size, before = count;
        if (!open_list(run, ranking, i, &list) ||
            !hf_read_postings(&list, i == 0 ? HF_MOST_UNITS : run->units[count - 1],
                              i == 0 ? run->units : run->others, &size))
            return false;
        count = i == 0 ? size : intersect(run->units, count, run->others, size);
        wasted = i == 0 || count < before ? 0 : wasted + size + FRESH_LIST_WORK;
        *work += size + LOOKUP_WORK;
    }
    return choose_units(run, run->units, count);
}

static bool choose_holders(selection *run, trigram_ranking *ranking, uint64_t *work) {
    for (size_t i = 0; !ranking->is_ranked; ranking->is_ranked = ++i == ranking->count) {
        hf_postings list;
        *work += LOOKUP_WORK;
        if (!open_list(run, ranking, i, &list))
            return false;
        if (list.count == 0)
            return true;
    }
    put_rarest_first(ranking);
    return intersect_lists(run, ranking, work);
}

/* Once asking has taken as long as scanning the segment's text would, all of that is chosen. */
static bool is_worth_asking(const selection *run, uint64_t work) {
    return work <=
           run->segment->owners.count * UNIT_WORK + run->segment->text_bytes / BYTES_A_POSTING;
}

/* Sets *has_asked unless no segment is worth asking any more. */
static bool choose_for_pattern(selection *run, hf_bytes pattern, bool *has_asked) {
    uint32_t trigrams[MOST_TRIGRAMS];
    trigram_ranking ranking = {
        .count = hf_pattern_trigrams(pattern.data, pattern.size, trigrams, MOST_TRIGRAMS)};
    for (size_t i = 0; i < ranking.count; i++)
        ranking.items[i].trigram = trigrams[i];
    *has_asked = false;
    for (size_t i = 0; i < run->index->facts.parts; i++) {
        if (!(run->segment = hf_segment(run->index, i)))
            return false;
        if (ranking.count == 0)
            run->work[i] = UINT64_MAX;
        if (!is_worth_asking(run, run->work[i]))
            continue;
        *has_asked = true;
        if (!choose_holders(run, &ranking, &run->work[i]))
            return false;
    }
    return true;
}

static bool choose_pieces(selection *run) {
    bool has_asked = true;
    for (size_t i = 0; i < run->query.count && has_asked; i++)
        if (!choose_for_pattern(run, run->query.patterns[i], &has_asked))
            return false;
    trigram_ranking unfiltered = {{{HF_UNFILTERED, 0}}, 1, true};
    for (size_t i = 0; i < run->index->facts.parts && run->query.count > 0; i++)
        if (!(run->segment = hf_segment(run->index, i)) ||
            !(is_worth_asking(run, run->work[i])
                  ? intersect_lists(run, &unfiltered, &run->work[i])
                  : choose_units(run, NULL, (size_t)run->segment->owners.count)))
            return false;
    return true;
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
    run.work = hf_allocate(&memory, index->facts.parts, sizeof *run.work);
    status = memory.status;
    if (status == HF_OK && !choose_pieces(&run))
        status = HF_ERROR_DAMAGED;
    if (status == HF_OK)
        status =
            report_spans(&(span_reporter){.run = &run, .callback = callback, .context = context});
    hf_release_all(&memory);
    return status;
}
