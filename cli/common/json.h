/* Writing JSON. */
#ifndef CLI_COMMON_JSON_H
#define CLI_COMMON_JSON_H

#include "common/output.h"

/* A string of valid UTF-8, in quotes. */
void json_string(output *out, const void *text, size_t size);

/* {"text":...} for UTF-8, and else {"bytes":...} in base64. */
void json_data(output *out, const void *data, size_t size);

/* Writes ,"name":number */
HF_INLINE void json_field(output *out, const char *name, uint64_t number) {
    uint8_t *at = hf_output_reserve(out, strlen(name) + sizeof ",\"\":" + MOST_DIGITS);
    if (at) {
        at = mempcpy(mempcpy(mempcpy(at, ",\"", 2), name, strlen(name)), "\":", 2);
        output_commit(out, put_number(at, number));
    }
}

#endif
