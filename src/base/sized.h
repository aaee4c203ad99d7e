/* Structs that start with their own size, so that fields can be added to them. */
#ifndef HF_BASE_SIZED_H
#define HF_BASE_SIZED_H

#include "base/bytes.h"
#include "hayfork.h"

/* Copies the caller's struct, if there is one, over the defaults in ours. */
static inline hf_status hf_read_sized(void *ours, const void *given, size_t least_size) {
    size_t our_size, given_size;
    if (!given)
        return HF_OK;
    memcpy(&our_size, ours, sizeof our_size);
    memcpy(&given_size, given, sizeof given_size);
    if (given_size < least_size)
        return HF_ERROR_ARGUMENT;
    memcpy(ours, given, hf_min(given_size, our_size));
    /* A program built for a later release may ask for something that this one lacks. */
    for (size_t i = our_size; i < given_size; i++)
        if (((const uint8_t *)given)[i])
            return HF_ERROR_UNSUPPORTED;
    return HF_OK;
}

#endif
