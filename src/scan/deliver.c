#include "scan/deliver.h"

#include "base/unicode.h"
#include "scan/normal_search.h"
#include "scan/origins.h"

typedef struct {
    hf_job *job;
    const hf_select_rules *rules;
    const hf_sink *formatter;
    hf_block *block;
    const hf_finding *findings;
    hf_selection *selection;
    hf_line *line; /* the selection's, which also names the file and the output */
    hf_status error;
} delivery_state;

/* Where the lines of a step lie: in the block, or in the history from before it. */
typedef struct {
    const uint8_t *text;
    const uint64_t *origins;
    uint64_t offset;       /* of text[0] in the file's text */
    size_t added_line_end; /* the index of a terminator that the file lacks, or SIZE_MAX */
} text_source;

/* Each function that returns an int returns what the last callback did: 0 to go on. */

static inline void point_at(hf_line *line, const text_source *source, size_t start, size_t end) {
    line->text = (const char *)source->text + start;
    line->size = end - start;
    line->offsets = source->origins ? source->origins + start : NULL;
    line->offset = source->origins ? source->origins[start] : source->offset + start;
    line->is_unterminated = end == source->added_line_end;
    line->match_count = line->matched_to = 0;
}

static inline int begin_line(const delivery_state *delivery) {
    const hf_sink *formatter = delivery->formatter;
    return formatter->line ? formatter->line(delivery->line, formatter->context) : 0;
}

static inline int end_line(const delivery_state *delivery) {
    const hf_sink *formatter = delivery->formatter;
    return formatter->end_line ? formatter->end_line(delivery->line, formatter->context) : 0;
}

static inline int close_open_line(const delivery_state *delivery) {
    if (!delivery->selection->line_is_open)
        return 0;
    delivery->selection->line_is_open = false;
    return end_line(delivery);
}

static inline bool takes_matches(const delivery_state *delivery) {
    return delivery->formatter->match || delivery->rules->gathers_matches;
}

static bool gather(delivery_state *delivery, hf_match match) {
    hf_selection *selection = delivery->selection;
    size_t count = (size_t)delivery->line->match_count;
    if (!HF_RESERVE(selection->matches, selection->match_capacity, count + 1)) {
        delivery->error = HF_ERROR_NO_MEMORY;
        return false;
    }
    selection->matches[count] = match;
    delivery->line->matches = selection->matches;
    return true;
}

/* The match's offsets count from the line's text. */
static inline int deliver_match(delivery_state *delivery, size_t start, size_t end,
                                uint32_t spelling) {
    hf_line *line = delivery->line;
    hf_match match = {start, end, hf_given_pattern(delivery->rules->query, spelling)};
    if (delivery->rules->gathers_matches && !gather(delivery, match))
        return 1;
    const hf_sink *formatter = delivery->formatter;
    int answer = formatter->match ? formatter->match(line, &match, formatter->context) : 0;
    line->match_count++;
    line->matched_to = hf_max(line->matched_to, end);
    return answer;
}

/* The line is text[start, end), and stays open for its matches. */
static inline int open_line(const delivery_state *delivery, const text_source *source, size_t start,
                            size_t end, uint64_t number) {
    hf_block *block = delivery->block;
    hf_line *line = delivery->line;
    hf_need_origins(block, start, end == block->to ? block->size : end + 1);
    bool continues = block->starts_mid_line && start == block->from;
    point_at(line, source, start, end);
    line->number = delivery->rules->numbers_lines ? number : 0;
    line->is_context = false;
    line->column = continues ? delivery->selection->column : 0;
    line->before = continues ? start : 0;
    line->after = end == block->to ? block->size - block->to : 0;
    delivery->selection->line_is_open = true;
    return begin_line(delivery);
}

static int deliver_findings(delivery_state *delivery, const text_source *source,
                            const hf_step *step) {
    hf_line *line = delivery->line;
    for (size_t i = step->start; i < step->end; i++) {
        const hf_finding *finding = &delivery->findings[i];
        if (finding->kind == HF_FOUND_LINE) {
            if (close_open_line(delivery))
                return 1;
            line->is_first = step->is_first && i == step->start;
            if (open_line(delivery, source, finding->start, finding->end,
                          step->number + finding->value))
                return 1;
        } else if (takes_matches(delivery)) {
            assert(finding->kind == HF_FOUND_MATCH && delivery->selection->line_is_open);
            size_t line_start = (size_t)((const uint8_t *)line->text - source->text);
            if (deliver_match(delivery, finding->start - line_start, finding->end - line_start,
                              finding->value))
                return 1;
        }
    }
    return 0;
}

static int take_match_again(const hf_match *match, void *context) {
    delivery_state *delivery = context;
    size_t start = (size_t)match->start, end = (size_t)match->end;
    return hf_keeps_match(delivery->rules, start, end, &(size_t){delivery->line->matched_to}) &&
           deliver_match(delivery, start, end, match->pattern);
}

/* The matches of a long line, and those in the context of an inverted search, are delivered too
 * seldom to be worth keeping. So this finds them again. */
static int deliver_matches_again(delivery_state *delivery) {
    const hf_query *query = delivery->rules->query;
    const hf_line *line = delivery->line;
    size_t starts = line->size + !line->is_unterminated;
    hf_status status = hf_query_scan(query, query->matcher, (const uint8_t *)line->text,
                                     query->spans_lines ? starts : line->size, 0, starts,
                                     take_match_again, delivery);
    delivery->error = status < 0 ? status : delivery->error;
    if (!line->is_context)
        delivery->job->matches_in_long_lines += line->match_count;
    return status != HF_OK;
}

static int deliver_lines(delivery_state *delivery, const text_source *source, const hf_step *step) {
    const hf_sink *formatter = delivery->formatter;
    hf_line *line = delivery->line;
    line->number = delivery->rules->numbers_lines ? step->number : 0;
    line->is_context = step->is_context;
    line->is_first = step->is_first;
    line->column = line->before = line->after = 0;
    bool is_unmatched = step->is_context != delivery->rules->invert;
    int (*take_run)(const hf_line *, void *) =
        step->is_context ? formatter->context_lines : formatter->lines;
    if (is_unmatched && take_run) {
        point_at(line, source, step->start, step->end - 1);
        return take_run(line, formatter->context);
    }
    bool has_matches = !is_unmatched && takes_matches(delivery);
    for (size_t start = step->start, next; start < step->end; start = next) {
        next =
            hf_after_first(source->text, start, step->end, delivery->rules->terminator, step->end);
        point_at(line, source, start, next - 1);
        if (begin_line(delivery) || (has_matches && deliver_matches_again(delivery)) ||
            end_line(delivery))
            return 1;
        line->number += line->number > 0;
        line->is_first = false;
    }
    return 0;
}

static int deliver_earlier_lines(delivery_state *delivery, const hf_step *step) {
    const hf_history *earlier = &delivery->selection->earlier;
    text_source source = {earlier->text, earlier->origins, step->offset - step->start, SIZE_MAX};
    return deliver_lines(delivery, &source, step);
}

static text_source source_of(const hf_block *block) {
    return (text_source){block->text, block->origins, block->offset,
                         block->is_unterminated ? block->cut.to - 1 : SIZE_MAX};
}

/* If it cannot be read, the file fails but its other lines are still delivered. */
static int deliver_long_line(delivery_state *delivery, hf_step step) {
    hf_block block = {0};
    hf_cutter_read_again(&delivery->job->cutter, step.long_line, &block);
    if (block.error)
        delivery->job->long_line_error = block.error;
    step.start = block.from;
    step.end = block.cut.to = block.to;
    text_source source = source_of(&block);
    int answer = step.start < step.end && deliver_lines(delivery, &source, &step);
    hf_block_free(&block);
    return answer;
}

static const hf_record *record_at(const hf_record_list *records, size_t place) {
    size_t low = 0;
    for (size_t high = records->count; high - low > 1;) {
        size_t middle = (low + high) / 2;
        if (records->items[middle].start <= place)
            low = middle;
        else
            high = middle;
    }
    return &records->items[low];
}

/* The offset in the file of the block's text at this index, which may be that of its end. */
static uint64_t offset_in_file(hf_block *block, size_t index) {
    if (!block->origins)
        return block->offset + index;
    while (index < block->size && index > 0 && hf_is_continuation(block->text[index]))
        index--;
    hf_need_origins(block, index, index + 1);
    return block->origins[index];
}

static hf_occurrence occurrence_of(const delivery_state *delivery, const hf_finding *finding) {
    static const char *const encodings[] = {NULL, "utf-8", "utf-16le", "utf-16be"};
    const hf_query *query = delivery->rules->query;
    hf_block *block = delivery->block;
    uint32_t spelling = finding->value & ~HF_ON_MINUS_STRAND;
    hf_occurrence occurrence = {
        .file = delivery->line->file,
        .output = delivery->line->output,
        .text = (const char *)block->text + finding->start,
        .size = finding->end - finding->start,
        .before = hf_min(finding->start, delivery->rules->margin),
        .after = hf_min(block->size - finding->end, delivery->rules->margin),
        .offset = offset_in_file(block, finding->start),
        .end_offset = offset_in_file(block, finding->end),
        .pattern = hf_given_pattern(query, spelling),
        .label = hf_label_of_spelling(query, spelling),
        .encoding = query->list.notes ? encodings[query->list.notes[spelling].form] : NULL};
    if (query->unit == HF_UNIT_SEQUENCES) {
        const hf_record *record = record_at(&block->records, finding->start);
        occurrence.before = occurrence.after = 0;
        occurrence.offset = record->position + (finding->start - record->start);
        occurrence.end_offset = occurrence.offset + occurrence.size;
        occurrence.record = (hf_bytes){block->records.ids + record->id_at, record->id_size};
        occurrence.strand = spelling == finding->value ? '+' : '-';
    }
    return occurrence;
}

static int deliver_occurrences(const delivery_state *delivery, const hf_step *step) {
    const hf_sink *formatter = delivery->formatter;
    int answer = 0;
    for (size_t i = step->start; i < step->end && !answer && formatter->occurrence; i++) {
        hf_occurrence occurrence = occurrence_of(delivery, &delivery->findings[i]);
        occurrence.is_first = step->is_first && i == step->start;
        answer = formatter->occurrence(&occurrence, formatter->context);
    }
    return answer;
}

static int deliver_records(delivery_state *delivery, const hf_step *step) {
    const hf_block *block = delivery->block;
    hf_line *line = delivery->line;
    for (size_t i = step->start; i < step->end; i++) {
        const hf_written_record *first = &block->written.items[delivery->findings[i].value];
        for (const hf_written_record *record = first;
             record <= first + (delivery->rules->mate_name != NULL); record++) {
            *line = (hf_line){line->file,
                              line->output,
                              (const char *)block->text + record->place.start,
                              record->place.end - record->place.start - 1,
                              record->place.line,
                              record->offset,
                              .is_first = step->is_first && i == step->start && record == first};
            if (begin_line(delivery) || end_line(delivery))
                return 1;
        }
    }
    return 0;
}

static inline int follow_step(delivery_state *delivery, const text_source *source,
                              const hf_step *step) {
    const hf_sink *formatter = delivery->formatter;
    if (step->kind == HF_STEP_FINDINGS)
        return deliver_findings(delivery, source, step);
    if (close_open_line(delivery))
        return 1;
    switch (step->kind) {
    case HF_STEP_REST_OF_LINE:
        delivery->line->is_first = false;
        return open_line(delivery, source, step->start, step->end, step->number);
    case HF_STEP_LINES:
        hf_need_origins(delivery->block, step->start, step->end);
        return deliver_lines(delivery, source, step);
    case HF_STEP_EARLIER_LINES:
        return deliver_earlier_lines(delivery, step);
    case HF_STEP_LONG_LINE:
        return deliver_long_line(delivery, *step);
    case HF_STEP_GAP:
        return formatter->gap &&
               formatter->gap(delivery->line->file, delivery->line->output, formatter->context);
    default:
        return delivery->rules->whole_records ? deliver_records(delivery, step)
                                              : deliver_occurrences(delivery, step);
    }
}

hf_status hf_deliver(hf_job *job, hf_work *work, hf_output *output, bool ends_block) {
    hf_selection *selection = &work->selection;
    delivery_state delivery = {.job = job,
                               .rules = &job->request->select,
                               .formatter = &job->request->formatter,
                               .block = &work->block,
                               .findings = work->findings.items,
                               .selection = selection,
                               .line = &selection->line};
    text_source source = source_of(&work->block);
    selection->line.file = &job->outcome->file;
    selection->line.output = output;
    int answer = 0;
    for (size_t i = 0; i < selection->count && !answer; i++)
        answer = follow_step(&delivery, &source, &selection->steps[i]);
    if (ends_block && !answer)
        answer = close_open_line(&delivery);
    selection->line_is_open &= !answer;
    hf_selection_clear(selection);
    return delivery.error != HF_OK ? delivery.error : answer ? HF_STOPPED : HF_OK;
}
