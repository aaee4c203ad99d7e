/* SDSL's compressed suffix arrays, behind a C interface. */
#ifndef BENCH_SDSL_H
#define BENCH_SDSL_H

#include <hayfork.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Each samples positions as often as an FM-index of ours does. */
enum { SDSL_KINDS = 4 };
extern const char *const SDSL_NAMES[SDSL_KINDS];

/* Sorts the suffixes, in memory, and makes the transform. All kinds are then built from those. The
 * text must have no NUL. */
void sdsl_prepare(hf_bytes text);
void sdsl_build(size_t kind);
void sdsl_end_building(void);

uint64_t sdsl_size(size_t kind);
uint64_t sdsl_count(size_t kind, hf_bytes pattern);
/* The sum of the pattern's positions. */
uint64_t sdsl_locate(size_t kind, hf_bytes pattern);
void sdsl_read(size_t kind, uint64_t start, size_t size, uint8_t *bytes);

#ifdef __cplusplus
}
#endif

#endif
