#include "scan/smart_case.h"

#include <locale.h>
#include <wctype.h>

#include "io/utf8.h"

typedef struct {
    bool has_capital, has_text;
    bool has_asked; /* for the locale, which takes too long to do for ASCII */
    locale_t unicode;
} case_survey;

/* Folding is only a stand-in, as a few small letters fold too, such as the final sigma. */
static bool is_capital(case_survey *survey, uint32_t code) {
    if (!survey->has_asked)
        survey->unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", NULL);
    survey->has_asked = true;
    return survey->unicode ? iswupper_l(code, survey->unicode) != 0 : hf_fold_code(code) != code;
}

static void survey_text(case_survey *survey, const uint8_t *text, size_t size) {
    survey->has_text |= size > 0;
    for (size_t at = 0, step; at < size && !survey->has_capital; at += hf_max(step, 1)) {
        uint32_t code;
        step = hf_decode(text + at, size - at, &code);
        survey->has_capital =
            step ? is_capital(survey, code) : hf_ascii_lower(text[at]) != text[at];
    }
}

static void survey_conditions(case_survey *survey, const char *const *texts, size_t count) {
    for (size_t i = 0; texts && i < count && texts[i]; i++)
        survey_text(survey, (const uint8_t *)texts[i], strlen(texts[i]));
}

bool hf_lacks_capitals(const hf_pattern_list *list, const hf_query_options *options) {
    case_survey survey = {0};
    for (size_t i = 0; i < list->count && !survey.has_capital; i++)
        if (!list->has_notes || list->notes[i].is_text)
            survey_text(&survey, list->items[i].data, list->items[i].size);
    survey_conditions(&survey, options->required, options->required_count);
    survey_conditions(&survey, options->forbidden, options->forbidden_count);
    if (survey.unicode)
        freelocale(survey.unicode);
    return survey.has_text && !survey.has_capital;
}
