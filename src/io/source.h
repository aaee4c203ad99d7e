/* The bytes of one open file, pipe or device, or of the caller's callbacks. */
#ifndef HF_IO_SOURCE_H
#define HF_IO_SOURCE_H

#include "base/bytes.h"
#include "io/fault.h"
#include "io/monitor.h"
#include "io/paths.h"

/* It starts zeroed, except for the first five fields, which are optional. */
typedef struct {
    const hf_monitor *monitor;
    /* Called before waiting for a live source. Returning false ends the source. */
    bool (*may_wait)(void *context);
    void *wait_context;
    bool is_known_file;    /* so opening it cannot wait */
    const hf_fault *cause; /* where the callbacks of a custom source say more about an error */

    int fd;
    bool is_borrowed; /* the descriptor is the caller's, and stays open */
    bool is_second;   /* another source reads the descriptor, so this leaves its position alone */
    const hf_custom_source *custom;
    struct stat status;
    uint64_t start;    /* the file offset at which reading began */
    uint64_t consumed; /* by hf_source_read */
    bool ended;
    int error; /* the errno value that ended it */
} hf_byte_source;

/* The input for a path that a user typed, where "-" means standard input. */
static inline hf_input hf_typed_input(const char *path) {
    return (hf_input){.kind = strcmp(path, "-") == 0 ? HF_INPUT_DESCRIPTOR : HF_INPUT_PATH,
                      .name = path};
}

/* Returns 0 or an errno value. A relative path starts from the directory `base`. */
int hf_source_open(hf_byte_source *source, int base, const hf_input *input);
void hf_source_close(hf_byte_source *source);

/* Reads up to n of the next bytes. Returns 0 only at the end. */
size_t hf_source_read(hf_byte_source *source, uint8_t *into, size_t n);

/* Sets the fault, if it was an error that ended the source. */
void hf_source_explain(const hf_byte_source *source, hf_fault *fault);

/* Whether hf_source_read would return without waiting. */
bool hf_source_is_ready(const hf_byte_source *source);

/* Whether hf_source_read_at can read it, as it can a file or a disk. */
bool hf_source_has_positions(const hf_byte_source *source);

/* The bytes from `start` on, if the source has positions and knows its size, or else 0. */
uint64_t hf_source_size(const hf_byte_source *source);

/* Reads n bytes at an offset from `start`, or fewer at the end or on an error. Several threads may
 * do so at once. */
size_t hf_source_read_at(const hf_byte_source *source, uint8_t *into, size_t n, uint64_t offset,
                         int *error);

/* A second source for the same bytes, from their start, if they can be read by position. */
hf_byte_source hf_source_again(const hf_byte_source *source);

/* If the offset is in a hole of a sparse file, where that ends. Otherwise the offset itself. */
uint64_t hf_source_end_of_hole(const hf_byte_source *source, uint64_t offset);

/* These leave a borrowed descriptor ready for its next reader: at an offset, or at its end. */
void hf_source_leave_at(const hf_byte_source *source, uint64_t offset);
void hf_source_use_up(hf_byte_source *source);

#endif
