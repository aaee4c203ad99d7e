#include "io/part_finder.h"

enum { READ_SIZE = 128 << 10 };

bool hf_guess_edge(const hf_codec *codec, uint32_t framing, const hf_byte_source *source,
                   uint64_t from, uint64_t to, hf_edge *found, hf_fault *fault) {
    *found = (hf_edge){HF_UNKNOWN, 0};
    void *state = NULL;
    uint8_t *bytes = malloc(READ_SIZE);
    /* The library has been loaded for the file's first text, so only memory can be lacking. */
    if (!bytes || hf_codec_new_state(codec, &state) != HF_CODEC_MORE) {
        free(bytes);
        return hf_fail_for_memory(fault);
    }
    int error = 0;
    for (bool has_more = true; from < to && has_more; from += READ_SIZE - HF_LONGEST_PART_HEADER) {
        size_t wanted = to - from < READ_SIZE - HF_LONGEST_PART_HEADER
                            ? (size_t)(to - from) + HF_LONGEST_PART_HEADER
                            : READ_SIZE;
        size_t size = hf_source_read_at(source, bytes, wanted, from, &error);
        hf_edge edge = {from, framing};
        bool has_found = !error && codec->find(state, (hf_bytes){bytes, size}, &edge);
        if (has_found && edge.offset < to)
            *found = edge;
        has_more = !has_found && size == READ_SIZE;
    }
    hf_codec_free_state(codec, state);
    free(bytes);
    return !error || hf_fail_with_errno(fault, NULL, error);
}
