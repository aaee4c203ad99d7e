/* A motif is a signature over encoded residues, once for each strand. */
#include "engines/signature/draft.h"
#include "engines/signature/tuning.h"

static bool is_alignment_gap(uint8_t letter) {
    return letter == '-' || letter == '.';
}

/* The mask would also let through the codes that stand for only some of these bases. */
static void add_degenerate(hf_draft *draft, uint8_t bases, uint32_t how) {
    uint64_t single = 1 << HF_BASE_A | 1 << HF_BASE_C | 1 << HF_BASE_G | 1 << HF_BASE_T;
    hf_draft_byte(draft, (uint8_t)~bases, 0);
    draft->set->matches_codes = how & HF_MOTIF_SAME_CODE;
    if (draft->set->matches_codes && hf_count_bits(bases) > 2)
        hf_draft_narrow(draft, &(hf_byte_set){{single | UINT64_C(1) << bases}});
}

static void add_strand(hf_draft *draft, uint32_t pattern, uint32_t how) {
    uint32_t index = pattern & ~HF_ON_MINUS_STRAND;
    const uint8_t *motif = hf_pattern_data(&draft->searcher->keys, index);
    size_t size = hf_pattern_size(&draft->searcher->keys, index);
    bool is_minus = pattern != index;
    for (size_t i = 0; i < size; i++) {
        uint8_t letter = hf_ascii_lower(motif[is_minus ? size - 1 - i : i]);
        uint8_t bases = how & HF_MOTIF_PROTEIN ? 0 : hf_bases_of(letter);
        bases = is_minus ? hf_complement(bases) : bases;
        if (!(bases & (bases - 1)))
            hf_draft_byte(draft, 0xFF, bases ? bases : letter);
        else if (how & HF_MOTIF_IUPAC)
            add_degenerate(draft, bases, how);
        else
            hf_draft_byte(draft, 0xFF, (uint8_t)HF_CODES[bases]);
    }
    hf_draft_end(draft, pattern);
}

static hf_status add_motif(hf_draft *draft, uint32_t index, uint32_t how) {
    const uint8_t *motif = hf_pattern_data(&draft->searcher->keys, index);
    size_t size = hf_pattern_size(&draft->searcher->keys, index);
    bool has_complement = true;
    draft->error.pattern = index;
    if (size == 0)
        return hf_draft_refuse(draft, 0, "the motif is empty");
    if (size > HF_MAX_SPAN)
        return hf_draft_refuse(draft, HF_MAX_SPAN, "longer than the limit of 16 Mi residues");
    for (size_t i = 0; i < size; i++) {
        uint8_t letter = hf_ascii_lower(motif[i]);
        if (hf_bases_of(letter) || is_alignment_gap(letter))
            continue;
        if ((letter < 'a' || letter > 'z') && letter != '*')
            return hf_draft_refuse(draft, i, "not a residue; a motif is made of letters");
        if (how & HF_MOTIF_IUPAC)
            return hf_draft_refuse(draft, i, "not an IUPAC nucleotide code");
        has_complement = false;
    }
    if (how & HF_MOTIF_PLUS)
        add_strand(draft, index, how);
    if ((how & HF_MOTIF_MINUS) && has_complement)
        add_strand(draft, index | HF_ON_MINUS_STRAND, how);
    return draft->memory->status;
}

static hf_status check_request(uint32_t how) {
    if (how &
        ~(HF_MOTIF_PLUS | HF_MOTIF_MINUS | HF_MOTIF_IUPAC | HF_MOTIF_PROTEIN | HF_MOTIF_SAME_CODE))
        return HF_ERROR_UNSUPPORTED;
    bool is_sound = how & HF_MOTIF_PROTEIN ? how == (HF_MOTIF_PROTEIN | HF_MOTIF_PLUS)
                                           : how & (HF_MOTIF_PLUS | HF_MOTIF_MINUS);
    return is_sound ? HF_OK : HF_ERROR_ARGUMENT;
}

hf_status hf_draft_motifs(hf_draft *draft, uint32_t how) {
    size_t count = draft->searcher->keys.count;
    draft->set->alphabet = how & HF_MOTIF_PROTEIN ? HF_AMINO_ACIDS : HF_NUCLEOTIDES;
    draft->sweeps_all = count <= HF_SWEPT_MOTIFS;
    hf_status status = check_request(how);
    for (uint32_t i = 0; status == HF_OK && i < count; i++)
        status = add_motif(draft, i, how);
    return status;
}
