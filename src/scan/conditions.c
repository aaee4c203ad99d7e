#include "scan/conditions.h"

#include "base/lines.h"
#include "io/clock.h"
#include "io/text_file.h"
#include "scan/normal_search.h"

/* ---- Compiling ---- */

/* A failure becomes that of the whole query, which reports it. Warnings are passed on. */
typedef struct {
    const hf_listener *listener;
    hf_fault *fault;
} notice_relay;

static int relay_notice(const hf_notice *notice, void *context) {
    const notice_relay *relay = context;
    hf_fault cause = {.notice = *notice};
    cause.notice.severity = HF_FAILURE;
    if (notice->severity == HF_FATAL)
        hf_fail_like(relay->fault, notice->path, &cause);
    else
        hf_notify(relay->listener, notice);
    return 0;
}

/* A copy of the text. If that has several lines, they may come from any list, as with $(cat list).
 * So they get plain line ends, and blank ones, which would match everything, are left out. */
static char *clean_copy(const char *text, bool raw) {
    hf_text_file copy = {.text = (uint8_t *)hf_copy_string(text), .size = strlen(text)};
    if (!copy.text || raw || !strchr(text, '\n'))
        return (char *)copy.text;
    hf_clean_lines(&copy);
    size_t size = 0;
    for (size_t at = 0; at < copy.size; at++)
        if (copy.text[at] != '\n' || (size > 0 && copy.text[size - 1] != '\n'))
            copy.text[size++] = copy.text[at];
    copy.text[size - (size > 0 && copy.text[size - 1] == '\n')] = '\0';
    return (char *)copy.text;
}

/* It holds where any of the texts occurs. */
static bool add_condition(hf_query *query, const char *const *texts, size_t count,
                          const hf_query_options *given, hf_fault *fault) {
    hf_options matching = HF_OPTIONS_INIT;
    matching.flags = query->given_flags & ~(HF_WHOLE_LINES | HF_WINDOWS_LINES);
    notice_relay relay = {&query->listener, fault};
    hf_query_options options = {sizeof options,
                                query->unit,
                                .matching = &matching,
                                .raw = given->raw,
                                .skips_blank = given->skips_blank,
                                .trims = given->trims,
                                .normalizes = given->normalizes,
                                .wide = given->wide,
                                .notice = relay_notice,
                                .context = &relay};
    hf_pattern_source *sources = hf_new_array(count, sizeof *sources);
    if (!sources)
        return hf_fail_for_memory(fault);
    size_t copied = 0, kept = 0;
    for (char *copy; copied < count && (copy = clean_copy(texts[copied], given->raw)); copied++)
        if (*copy || !*texts[copied])
            sources[kept++] = (hf_pattern_source){HF_FROM_TEXT, copy};
        else
            free(copy); /* it had only blank lines */
    hf_query **added = &query->conditions[query->condition_count];
    bool is_sound = (copied == count || hf_fail_for_memory(fault)) &&
                    hf_query_new(sources, kept, &options, added) == HF_OK;
    while (kept > 0)
        free((char *)sources[--kept].text);
    free(sources);
    if (is_sound) {
        (*added)->listener = query->listener;
        query->encodings |= (*added)->encodings;
        query->condition_count++;
    }
    return is_sound;
}

static bool has_null(const char *const *texts, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (!texts || !texts[i])
            return true;
    return false;
}

bool hf_add_conditions(hf_query *query, const hf_query_options *options, hf_fault *fault) {
    _Static_assert(HF_MAX_REQUIRED + 2 <= HF_MOST_TERMS, "each term needs a bit");
    if (options->required_count == 0 && options->forbidden_count == 0)
        return true;
    if (query->unit == HF_UNIT_SEQUENCES || query->unit == HF_UNIT_TEXT ||
        (query->unit == HF_UNIT_BYTES && !options->judges_files))
        return hf_refuse(
            fault, "sequences and text can have no conditions, and bytes only ones about files");
    if (has_null(options->required, options->required_count) ||
        has_null(options->forbidden, options->forbidden_count))
        return hf_refuse(fault, "a condition is null");
    if (options->required_count > HF_MAX_REQUIRED)
        return hf_fail(fault, (hf_notice){.status = HF_ERROR_TOO_LARGE},
                       "more than the limit of %d patterns are required together", HF_MAX_REQUIRED);
    if (!(query->conditions = hf_new_array(options->required_count + 1, sizeof(hf_query *))))
        return hf_fail_for_memory(fault);
    for (size_t i = 0; i < options->required_count; i++)
        if (!add_condition(query, &options->required[i], 1, options, fault))
            return false;
    query->judges_files = options->judges_files;
    query->matches_all = false;
    query->forbids_last = options->forbidden_count > 0;
    return !query->forbids_last ||
           add_condition(query, options->forbidden, options->forbidden_count, options, fault);
}

void hf_free_conditions(hf_query *query) {
    for (size_t i = 0; i < query->condition_count; i++)
        hf_query_free(query->conditions[i]);
    free(query->conditions);
}

/* ---- Searching ---- */

static int stop_at_match(const hf_match *match, void *context) {
    (void)match, (void)context;
    return 1;
}

hf_terms hf_find_terms(const hf_query *query, hf_terms asked, hf_bytes text, size_t from, size_t to,
                       hf_status *status) {
    hf_terms seen = 0;
    for (asked &= hf_low_bits(hf_term_count(query)); asked; asked &= asked - 1) {
        const hf_query *term = hf_term(query, hf_lowest_bit(asked));
        hf_status found =
            hf_query_scan(term, term->matcher, text.data, text.size, from, to, stop_at_match, NULL);
        *status = found < 0 ? found : *status;
        seen |= found == HF_STOPPED ? asked & -asked : 0;
    }
    return seen;
}

typedef struct {
    const hf_query *query;
    size_t lead;
    bool is_normal; /* so the matchers can take the text as it is */
    const uint8_t *text;
    size_t size, next_line;
    hf_line_callback callback;
    void *context;
    hf_status error;
} line_filter;

static bool holds_term(line_filter *filter, size_t index, hf_bytes line) {
    if (!filter->is_normal)
        return hf_find_terms(filter->query, (hf_terms)1 << index, line, 0, line.size + 1,
                             &filter->error);
    hf_match match;
    hf_status status =
        hf_find(hf_term(filter->query, index)->matcher, line.data, line.size, 0, &match);
    filter->error = status < 0 ? status : filter->error;
    return status == HF_OK;
}

static int take_candidate(size_t start, size_t end, void *context) {
    line_filter *filter = context;
    hf_terms required = hf_required_terms(filter->query);
    for (size_t i = 0; i < hf_term_count(filter->query); i++)
        if (i != filter->lead &&
            holds_term(filter, i, (hf_bytes){filter->text + start, end - start}) !=
                (required >> i & 1))
            return filter->error != HF_OK;
    return filter->error != HF_OK || filter->callback(start, end, filter->context);
}

static int take_line_of_match(const hf_match *match, void *context) {
    line_filter *filter = context;
    uint8_t terminator = hf_query_terminator(filter->query);
    size_t at = (size_t)match->start, floor = filter->next_line;
    if (at < floor)
        return 0;
    filter->next_line =
        hf_after_first(filter->text, at, filter->size, terminator, filter->size + 1);
    return take_candidate(hf_after_last(filter->text, floor, at, terminator, floor),
                          filter->next_line - 1, filter);
}

/* A term that has not led yet costs nothing, so each gets a try. */
static size_t cheapest_lead(const hf_query *query, const hf_lead_costs *costs) {
    size_t best = 0;
    for (size_t i = 1; i < hf_term_count(query) - query->forbids_last; i++)
        best = costs->of_term[i] < costs->of_term[best] ? i : best;
    return best;
}

/* The text may change its nature, so the other terms slowly seem cheaper, and get another try. A
 * thread that was kept waiting must not make the best one seem dear. */
static void note_cost(const hf_query *query, hf_lead_costs *costs, size_t lead, size_t size,
                      double seconds) {
    enum { BYTES_TO_HALVE = 32 << 20, LEAST_SAMPLE = 2 << 10 };
    float fading = 1 / (1 + (float)size / (float)BYTES_TO_HALVE),
          cost = (float)(seconds / (double)size);
    for (size_t i = 0; size >= LEAST_SAMPLE && i < hf_term_count(query); i++) {
        float old = costs->of_term[i];
        float fresh = i != lead ? old * fading : old > 0 && cost > 2 * old ? 2 * old : cost;
        atomic_store_explicit(&costs->of_term[i], fresh, memory_order_relaxed);
    }
}

hf_status hf_scan_passing_lines(const hf_query *query, hf_lead_costs *costs, const uint8_t *text,
                                size_t n, hf_line_callback callback, void *context) {
    line_filter filter = {query,
                          cheapest_lead(query, costs),
                          !query->normalizer || hf_is_surely_normal(query->normalizer, text, n),
                          text,
                          n,
                          .callback = callback,
                          .context = context};
    const hf_query *lead = hf_term(query, filter.lead);
    double started = hf_seconds_now();
    hf_status status =
        filter.is_normal
            ? hf_scan_lines(lead->matcher, text, n, take_candidate, &filter)
            : hf_query_scan(lead, lead->matcher, text, n, 0, n, take_line_of_match, &filter);
    if (status == HF_OK)
        note_cost(query, costs, filter.lead, n, hf_seconds_now() - started);
    return filter.error != HF_OK ? filter.error : status;
}
