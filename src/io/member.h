/* A file inside an archive, as a source of bytes.
 *
 * A small member is held in memory, so it can be read by position and on any thread. A large one is
 * a stream. */
#ifndef HF_IO_MEMBER_H
#define HF_IO_MEMBER_H

#include "io/fault.h"
#include "io/monitor.h"

enum { HF_SMALL_MEMBER = 1 << 20 };

/* Each kind of archive has a larger struct that starts with this. */
typedef struct hf_member {
    char *name;    /* null for bytes that go by the archive's own name */
    uint64_t size; /* as the archive states it, or HF_UNKNOWN */
    /* Until it is held whole, it is read from the archive's own stream. The next member cannot be
     * listed meanwhile. */
    bool needs_stream;

    /* Gets up to n of the next bytes. It returns 0 at the end, and may then have set the fault. */
    size_t (*pull)(struct hf_member *member, uint8_t *into, size_t n);
    /* A quicker way to get exactly `size` bytes, which may decline. May be null. */
    bool (*pull_whole)(struct hf_member *member, uint8_t *into);
    void (*end)(struct hf_member *member); /* may be null */

    hf_monitor monitor; /* it notes no progress, as the archive's source does that */
    hf_custom_source source;
    hf_fault fault;
    uint8_t *held;
    size_t held_size, given;
    bool is_whole;
} hf_member;

/* A zeroed struct of this size, with a copy of the name unless its data is null. Returns null if
 * memory ran out. */
void *hf_member_new(size_t struct_size, hf_bytes name, const hf_monitor *monitor);

/* Reads a small member into memory. Doing so again does nothing. */
void hf_member_hold(hf_member *member);

/* The input to read it by. Its `cause` is to be the member's fault. */
hf_input hf_member_open(hf_member *member);

static inline void hf_fail_as_encrypted(hf_fault *fault) {
    hf_fail(fault, (hf_notice){.kind = HF_NOTICE_ENCRYPTED, .status = HF_ERROR_UNSUPPORTED},
            "encrypted, so it cannot be searched");
}

/* Accepts null. */
void hf_member_free(hf_member *member);

#endif
