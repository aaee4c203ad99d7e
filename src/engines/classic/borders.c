/* Borders: prefixes that are also suffixes. */
#include <stdlib.h>

#include "base/bytes.h"
#include "hayfork.h"

void hf_prefix_function(const void *string, size_t n, size_t *out) {
    const uint8_t *bytes = string;
    for (size_t i = 0, border = 0; i < n; i++) {
        while (border > 0 && bytes[i] != bytes[border])
            border = out[border - 1];
        border += i > 0 && bytes[i] == bytes[border];
        out[i] = border;
    }
}

size_t hf_borders(const void *string, size_t n, size_t *out) {
    hf_prefix_function(string, n, out);
    /* The list grows down from the end, over entries that will not be needed again. */
    size_t first = n;
    for (size_t border = n ? out[n - 1] : 0; border > 0; border = out[border - 1])
        out[--first] = border;
    if (first < n)
        memmove(out, out + first, (n - first) * sizeof *out);
    return n - first;
}

hf_status hf_period(const void *string, size_t n, size_t *out) {
    if (!out || (!string && n))
        return HF_ERROR_ARGUMENT;
    size_t *prefix = calloc(n + 1, sizeof *prefix);
    if (!prefix)
        return HF_ERROR_NO_MEMORY;
    hf_prefix_function(string, n, prefix + 1);
    *out = n - prefix[n];
    free(prefix);
    return HF_OK;
}
