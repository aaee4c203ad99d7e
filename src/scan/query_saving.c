/* Writes a query as a saved set. */
#include "io/replacement.h"
#include "scan/query.h"

/* "--save-set *.log" must not cost the user a log. A damaged set is still a set. */
static bool may_replace(const char *path, hf_fault *fault) {
    uint8_t head[256];
    size_t size;
    hf_options saved = HF_OPTIONS_INIT;
    if (!hf_read_head_of_old_file(path, head, sizeof head, &size, fault))
        return false;
    return size == 0 || hf_saved_options(head, size, &saved) != HF_ERROR_FORMAT ||
           hf_fail(fault, (hf_notice){.status = HF_ERROR_FORMAT, .path = path},
                   "exists and is not a saved set; remove it, or choose another name");
}

static hf_status write_set(const hf_query *query, hf_replacement *file) {
    if (!query->list.values)
        return hf_save(query->matcher, hf_replacement_write, file);
    uint32_t count = (uint32_t)hf_pattern_count(query->matcher);
    hf_bytes *values = hf_new_array(count, sizeof *values);
    if (!values)
        return HF_ERROR_NO_MEMORY;
    for (uint32_t i = 0; i < count; i++)
        values[i] = hf_value_of(query, hf_given_pattern(query, i));
    hf_status status = hf_save_with_values(query->matcher, values, hf_replacement_write, file);
    free(values);
    return status;
}

hf_status hf_query_save(const hf_query *query, const char *path) {
    if (!query || !path)
        return HF_ERROR_ARGUMENT;
    hf_fault fault = {0};
    hf_replacement file;
    if (!hf_is_literal(query->matcher) || query->list.has_notes || query->normalizer) {
        hf_fail(&fault, (hf_notice){.status = HF_ERROR_UNSUPPORTED, .path = path},
                "signatures, motifs, wide text and normalizing cannot be saved");
    } else if (may_replace(path, &fault) && hf_replacement_begin(&file, path, &fault)) {
        hf_status status = write_set(query, &file);
        if (status < 0) {
            hf_replacement_cancel(&file);
            hf_fail_with_status(&fault, path, status);
        } else {
            hf_replacement_finish(&file, &fault);
        }
    }
    return hf_fault_report(&fault, &query->listener);
}
