/* Turns each kind of signature into bytes under masks. */
#include "engines/signature/draft.h"

static hf_status add_caseless(hf_draft *draft, const uint8_t *text, size_t size,
                              hf_signature_kind kind) {
    bool is_wide = kind != HF_SIGNATURE_CASELESS;
    if (is_wide && size % 2)
        return hf_draft_refuse(draft, size - 1, "UTF-16 takes an even number of bytes");
    if (size > HF_MAX_SPAN)
        return hf_draft_refuse(draft, HF_MAX_SPAN, "spans more than the limit of 16 MiB");
    for (size_t i = 0; i < size; i++) {
        bool is_whole =
            !is_wide || (text[i ^ 1] == 0 && i % 2 == (kind == HF_SIGNATURE_CASELESS_UTF16BE));
        hf_draft_byte(draft, is_whole && hf_is_ascii_letter(text[i]) ? 0xDF : 0xFF, text[i]);
    }
    return HF_OK;
}

static hf_status add_pattern(hf_draft *draft, uint32_t index, hf_signature_kind kind) {
    const uint8_t *text = hf_pattern_data(&draft->searcher->keys, index);
    size_t size = hf_pattern_size(&draft->searcher->keys, index);
    draft->error.pattern = index;
    if ((unsigned)kind > HF_SIGNATURE_CASELESS_UTF16BE)
        return HF_ERROR_UNSUPPORTED;
    if (size == 0)
        return hf_draft_refuse(draft, 0, "the signature is empty");
    if (kind == HF_SIGNATURE_BYTES) {
        hf_draft_literal(draft, text, size, index);
        return draft->memory->status;
    }
    hf_status status = kind == HF_SIGNATURE_HEX ? hf_draft_hex(draft, text, size, index)
                                                : add_caseless(draft, text, size, kind);
    if (status == HF_OK && kind != HF_SIGNATURE_HEX)
        hf_draft_end(draft, index);
    return status == HF_OK ? draft->memory->status : status;
}

hf_status hf_draft_signatures(hf_draft *draft, const hf_signature_kind *kinds) {
    size_t count = draft->searcher->keys.count;
    for (size_t i = 0; kinds && i < count; i++)
        draft->set->anchors_ignore_case |= kinds[i] >= HF_SIGNATURE_CASELESS;
    hf_status status = HF_OK;
    for (uint32_t i = 0; status == HF_OK && i < count; i++)
        status = add_pattern(draft, i, kinds ? kinds[i] : HF_SIGNATURE_HEX);
    return status;
}
