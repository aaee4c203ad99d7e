/* Counts the matches in each row of a column, which is laid out as in Apache Arrow. */
#include <hayfork.h>
#include <inttypes.h>
#include <stdio.h>

int main(void) {
    /* The rows are "fig or plum", "", "pl" and "um". */
    int32_t offsets[] = {0, 11, 11, 13, 15};
    hf_rows rows = {"fig or plumplum", 15, offsets, sizeof offsets[0], 4};
    hf_bytes patterns[] = {{"fig", 3}, {"plum", 4}};
    uint64_t counts[4];
    hf_matcher *matcher;
    hf_status status = hf_compile(patterns, 2, NULL, &matcher);
    if (status == HF_OK)
        status = hf_scan_rows(matcher, &rows, &(hf_row_results){.counts = counts});
    for (size_t row = 0; status == HF_OK && row < rows.count; row++)
        printf("%" PRIu64 "\n", counts[row]);
    if (status != HF_OK)
        fprintf(stderr, "%s\n", hf_strerror(status));
    hf_free(matcher);
    return status != HF_OK;
}
