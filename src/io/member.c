#include "io/member.h"

#include <errno.h>

void *hf_member_new(size_t struct_size, hf_bytes name, const hf_monitor *monitor) {
    hf_member *member = calloc(1, struct_size);
    if (!member || (name.data && !(member->name = hf_new_string(name.data, name.size)))) {
        free(member);
        return NULL;
    }
    member->size = HF_UNKNOWN;
    member->monitor.stop = monitor ? monitor->stop : NULL;
    return member;
}

void hf_member_free(hf_member *member) {
    if (!member)
        return;
    if (member->end)
        member->end(member);
    hf_fault_free(&member->fault);
    free(member->held);
    free(member->name);
    free(member);
}

/* The stated size may be wrong, so there is room for a byte more, which shows the end. */
static void pull_what_fits(hf_member *member, size_t room) {
    while (member->held_size < room && !member->is_whole) {
        size_t got =
            member->pull(member, member->held + member->held_size, room - member->held_size);
        member->held_size += got;
        member->is_whole = got == 0;
    }
}

void hf_member_hold(hf_member *member) {
    bool is_large = member->size != HF_UNKNOWN && member->size > HF_SMALL_MEMBER;
    if (member->held || member->is_whole || is_large)
        return;
    size_t room = (member->size == HF_UNKNOWN ? HF_SMALL_MEMBER : (size_t)member->size) + 1;
    if (!(member->held = malloc(room))) {
        member->is_whole = true;
        hf_fail_for_memory(&member->fault);
    } else if (member->pull_whole && member->pull_whole(member, member->held)) {
        member->is_whole = true;
        member->held_size = (size_t)member->size;
    } else {
        pull_what_fits(member, room);
    }
    uint8_t *smaller =
        member->held_size + 1 < room ? realloc(member->held, member->held_size + 1) : NULL;
    member->held = smaller ? smaller : member->held;
    member->needs_stream &= !member->is_whole;
}

static int read_held_at(void *into, size_t n, uint64_t offset, size_t *got, void *context) {
    memcpy(into, ((const hf_member *)context)->held + offset, *got = n);
    return 0;
}

static int read_on(void *into, size_t n, size_t *got, void *context) {
    hf_member *member = context;
    if ((*got = hf_min(n, member->held_size - member->given)) > 0)
        memcpy(into, member->held + member->given, *got);
    member->given += *got;
    if (*got == 0 && !member->is_whole)
        *got = member->pull(member, into, n);
    return *got == 0 && hf_has_failed(&member->fault) ? EIO : 0;
}

hf_input hf_member_open(hf_member *member) {
    hf_member_hold(member);
    member->source = (hf_custom_source){sizeof member->source, .context = member};
    if (member->is_whole && !hf_has_failed(&member->fault)) {
        member->source.read_at = read_held_at;
        member->source.length = member->size = member->held_size;
    } else {
        member->source.read = read_on;
    }
    return (hf_input){.kind = HF_INPUT_CUSTOM, .source = &member->source};
}
