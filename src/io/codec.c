#include "io/codec.h"

#include <stdlib.h>

hf_codec_result hf_codec_new_state(const hf_codec *codec, void **state) {
    void *fresh = calloc(1, codec->state_size);
    if (!fresh)
        return HF_CODEC_NO_MEMORY;
    hf_codec_result result = codec->begin ? codec->begin(fresh) : HF_CODEC_MORE;
    if (result == HF_CODEC_MORE)
        *state = fresh;
    else
        free(fresh);
    return result;
}

void hf_codec_free_state(const hf_codec *codec, void *state) {
    if (state && codec->end)
        codec->end(state);
    free(state);
}
