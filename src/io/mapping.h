/* A file mapped into memory, where that is faster than reading it.
 *
 * Mapping spares a copy, but costs page faults. So it pays only if the system caches the file in
 * large pages ("folios"), as Linux may after it has read one from disk. If the file shrinks or the
 * disk fails, the caller's handler of SIGBUS puts zeros in its place. Whoever has read from the
 * mapping must therefore ask afterwards whether it was intact. */
#ifndef HF_IO_MAPPING_H
#define HF_IO_MAPPING_H

#include "io/source.h"

/* It starts zeroed. */
typedef struct {
    hf_bus_guard *guard;
    const uint8_t *data; /* null if it is not mapped */
    size_t size;         /* that may be used, which leaves out the file's last pages */
    size_t released;
} hf_mapping;

/* Maps the file if that pays, and if the guard is not watching another. */
void hf_map_if_faster(hf_mapping *mapping, const hf_byte_source *source, hf_bus_guard *guard);

/* Whether all that has been read before the offset `end` was the file's own. */
bool hf_mapping_is_intact(const hf_mapping *mapping, size_t end);

/* For a thread that has searched from `start` to `end`. Now and then it takes the faults for pages
 * that lie ahead. Otherwise all threads would meet each new page together, and wait for it. */
void hf_mapping_fault_ahead(const hf_mapping *mapping, size_t start, size_t end);

/* Keeps the pages before this offset from counting as the process's memory. */
void hf_mapping_release(hf_mapping *mapping, uint64_t offset);

void hf_unmap(hf_mapping *mapping);

#endif
