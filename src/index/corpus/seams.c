#include "index/corpus/seams.h"

#include <stdlib.h>

#include "index/corpus/text.h"

/* A long pattern that crosses the seam holds much of the context on one side of it at least. This
 * saves reading the text, which is slow in an FM-index. */
static bool may_cross(const hf_seam_search *search, const hf_seam_record *seam) {
    enum { SIDE = HF_SEAM_CONTEXT / 2 };
    const uint8_t *middle = seam->text + HF_SEAM_CONTEXT;
    return search->m < HF_SEAM_CONTEXT ||
           (seam->size >= SIDE && hf_memmem(search->pattern, search->m, middle - SIDE, SIDE)) ||
           hf_memmem(search->pattern, search->m, middle, hf_min(seam->next_size, SIDE));
}

static bool place_window(hf_seam_search *search, const hf_seam_record *seam, size_t before) {
    const hf_extent_record *extent = hf_extent(search->corpus, seam->extent);
    if (extent)
        search->window_place = (hf_place){extent->source, extent->offset + extent->size - before};
    return extent && before <= extent->size;
}

static int take_match(const hf_match *match, void *context) {
    const hf_seam_search *search = context;
    hf_place place = {search->window_place.source, search->window_place.offset + match->start};
    return search->callback(&place, search->context);
}

/* A matcher finds occurrences that overlap in linear time, which repeated calls of hf_memmem do
 * not. */
static hf_status report_matches(hf_seam_search *search, const uint8_t *text, size_t size) {
    hf_options options = HF_OPTIONS_INIT;
    options.rule = HF_RULE_ALL;
    hf_status status = search->matcher ? HF_OK
                                       : hf_compile(&(hf_bytes){search->pattern, search->m}, 1,
                                                    &options, &search->matcher);
    return status == HF_OK ? hf_scan(search->matcher, text, size, take_match, search) : status;
}

static hf_status search_seam(hf_seam_search *search, const hf_seam_record *seam) {
    size_t m = search->m, before = hf_min(m - 1, seam->size);
    size_t after = seam->bytes_after < m ? (size_t)seam->bytes_after : m - 1;
    const uint8_t *text;
    if (before + after < m)
        return HF_OK;
    if (before <= HF_SEAM_CONTEXT && after <= hf_min(seam->next_size, HF_SEAM_CONTEXT)) {
        text = seam->text + HF_SEAM_CONTEXT - before;
    } else {
        if (!may_cross(search, seam))
            return HF_OK;
        if (!search->window && !(search->window = malloc(2 * m)))
            return HF_ERROR_NO_MEMORY;
        if (!place_window(search, seam, before) ||
            !hf_read_text(search->corpus, search->window_place, before + after, search->window))
            return HF_ERROR_DAMAGED;
        text = search->window;
    }
    if (!hf_memmem(text, before + after, search->pattern, m))
        return HF_OK;
    return place_window(search, seam, before) ? report_matches(search, text, before + after)
                                              : HF_ERROR_DAMAGED;
}

hf_status hf_search_seams(hf_seam_search *search, size_t end_extent) {
    const hf_corpus *corpus = search->corpus;
    hf_status status = HF_OK;
    while (status == HF_OK && search->next_seam < corpus->seam_count &&
           corpus->seams[search->next_seam].extent < end_extent)
        status = search_seam(search, &corpus->seams[search->next_seam++]);
    return status;
}

void hf_seam_search_free(hf_seam_search *search) {
    free(search->window);
    hf_free(search->matcher);
}
