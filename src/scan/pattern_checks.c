#include "scan/pattern_checks.h"

#include "io/utf8.h"
#include "scan/hints.h"

typedef struct {
    uint8_t terminator;
    bool has_terminator, has_nul, is_ascii;
} byte_survey;

static void survey_bytes(byte_survey *survey, const uint8_t *bytes, size_t size) {
    if (size == 0)
        return;
    survey->has_terminator |= memchr(bytes, survey->terminator, size) != NULL;
    survey->has_nul |= memchr(bytes, '\0', size) != NULL;
    survey->is_ascii &= hf_skip_ascii(bytes, 0, size) == size;
}

/* A matcher keeps its patterns end to end. Looking at many at once is much faster, so long as they
 * stay in the cache. Returns how many are empty. */
static size_t survey_patterns(byte_survey *survey, const hf_matcher *matcher) {
    enum { LONGEST_RUN = 1 << 16 };
    size_t empty = 0, run_size = 0;
    const uint8_t *run = NULL;
    for (size_t i = 0, count = hf_pattern_count(matcher); i < count; i++) {
        hf_bytes pattern = hf_pattern(matcher, i);
        empty += pattern.size == 0;
        if (!run || pattern.data != run + run_size || run_size > LONGEST_RUN) {
            survey_bytes(survey, run, run_size);
            run = pattern.data;
            run_size = 0;
        }
        run_size += pattern.size;
    }
    survey_bytes(survey, run, run_size);
    return empty;
}

static unsigned encodings_of_patterns(const hf_query *query) {
    enum { SAMPLED_PATTERNS = 256 };
    unsigned seen = 0, both = HF_HOLDS_ASCII | HF_HOLDS_UTF8;
    size_t count = hf_pattern_count(query->matcher), sampled = 0;
    for (size_t i = 0; i < count && ((seen & both) != both || sampled < SAMPLED_PATTERNS); i++) {
        hf_bytes pattern = hf_pattern(query->matcher, i);
        if (hf_skip_ascii(pattern.data, 0, pattern.size) == pattern.size) {
            seen |= HF_HOLDS_ASCII;
        } else if (sampled < SAMPLED_PATTERNS && hf_utf8_is_valid(pattern.data, pattern.size)) {
            seen |= hf_sample_text(pattern.data, 0, pattern.size, pattern.size);
            sampled++;
        }
    }
    return query->normalizer ? seen & both : seen;
}

bool hf_check_patterns(hf_query *query, const char *path, hf_fault *fault) {
    byte_survey survey = {.terminator = hf_query_terminator(query), .is_ascii = true};
    size_t empty = survey_patterns(&survey, query->matcher);
    query->encodings |= survey.is_ascii ? HF_HOLDS_ASCII : encodings_of_patterns(query);
    query->has_empty_pattern = empty > 0;
    query->has_terminator = survey.has_terminator;
    if (query->unit == HF_UNIT_TEXT)
        return true;
    query->spans_lines &= survey.has_terminator || (query->matching.flags & HF_WHOLE_LINES);
    if (survey.has_terminator && !query->spans_lines) {
        hf_notice notice = {
            .kind = HF_NOTICE_PATTERN_ENDS_LINE, .status = HF_ERROR_SYNTAX, .path = path};
        return hf_fail(fault, notice,
                       "a pattern holds a %s, which ends lines, so it can match no line",
                       survey.terminator ? "newline" : "NUL");
    }
    if (survey.has_nul)
        hf_notify(&query->listener,
                  &(hf_notice){.kind = HF_NOTICE_PATTERN_HAS_NUL,
                               .severity = HF_WARNING,
                               .message = "a pattern holds a NUL, which matches in a binary file "
                                          "only if that is searched as text"});
    query->matches_all =
        empty > 0 && empty == hf_pattern_count(query->matcher) &&
        !(query->matching.flags & (HF_WHOLE_WORDS | HF_WHOLE_TOKENS | HF_WHOLE_LINES));
    return true;
}

void hf_check_values(const hf_query *query) {
    bool has_values = query->list.values || hf_saved_value(query->matcher, 0).data;
    for (uint32_t i = 0, count = has_values ? (uint32_t)hf_spelling_count(query) : 0; i < count;
         i++) {
        uint32_t first = (uint32_t)hf_first_equal_spelling(query, i);
        if (first == i || hf_is_same(hf_value_of(query, hf_given_pattern(query, first)),
                                     hf_value_of(query, hf_given_pattern(query, i))))
            continue;
        hf_notify(
            &query->listener,
            &(hf_notice){
                HF_NOTICE_VALUES_DIFFER, HF_WARNING, .pattern = hf_label_of_spelling(query, i),
                .message = "equal patterns have different values, and a match gets the first"});
        return;
    }
}
