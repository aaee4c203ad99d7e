#include "scan/named_query.h"

#include <pthread.h>
#define XXH_INLINE_ALL
#include <xxhash.h>

#include "io/spellings.h"
#include "io/utf8.h"
#include "scan/hints.h"

struct hf_protein_motifs {
    pthread_mutex_t lock;
    hf_matcher *matcher;
};

static bool fail_on_syntax(const hf_pattern_list *list, hf_syntax_error error, hf_fault *fault) {
    const hf_pattern_note *note = &list->notes[error.pattern];
    hf_notice notice = {.status = HF_ERROR_SYNTAX,
                        .path = note->path,
                        .line = note->path ? note->line : 0,
                        .pattern = note->name};
    if (note->path && note->column) {
        notice.column = note->column + error.offset;
        return hf_fail(fault, notice, "%s", error.reason);
    }
    return hf_fail(fault, notice, "'%.*s', %s %zu: %s", (int)hf_min(note->name.size, 200),
                   (const char *)note->name.data, note->path ? "residue" : "column",
                   error.offset + 1, error.reason);
}

bool hf_compile_listed(hf_query *query, size_t count, uint32_t motif_rules, hf_fault *fault) {
    const hf_pattern_list *list = &query->list;
    hf_bytes *patterns = hf_new_array(count, sizeof *patterns);
    hf_signature_kind *kinds = hf_new_array(count, sizeof *kinds);
    hf_syntax_error error = {0};
    hf_status status = HF_ERROR_NO_MEMORY;
    if (patterns && kinds) {
        for (size_t i = 0; i < count; i++) {
            patterns[i] = list->items[query->compiled[i]];
            kinds[i] = list->notes[query->compiled[i]].kind;
        }
        status = motif_rules ? hf_compile_motifs(patterns, count, motif_rules, &query->matching,
                                                 &error, &query->own_matcher)
                             : hf_compile_signatures(patterns, kinds, count, &query->matching,
                                                     &error, &query->own_matcher);
    }
    free(patterns);
    free(kinds);
    query->matcher = query->own_matcher;
    if (status == HF_ERROR_SYNTAX) {
        error.pattern = query->compiled[error.pattern];
        return fail_on_syntax(list, error, fault);
    }
    if (status == HF_OK && motif_rules && !hf_prepare_proteins(query, fault))
        return false;
    status = status == HF_OK ? hf_meet_memory_limit(query) : status;
    return status == HF_OK || hf_fail_to_compile(fault, NULL, status);
}

/* Puts the text patterns, or all, in small letters, so that those equal but for case are merged. */
static bool lower_patterns(hf_pattern_list *list, bool all, hf_fault *fault) {
    size_t size = 0;
    for (size_t i = 0; i < list->count; i++)
        size += all || list->notes[i].is_text ? list->items[i].size : 0;
    uint8_t *out = hf_new_array(size, 1);
    if (!hf_list_keep(list, out, fault))
        return false;
    for (size_t i = 0; i < list->count; i++) {
        hf_bytes given = list->items[i];
        if (!all && !list->notes[i].is_text)
            continue;
        list->items[i].data = out;
        for (size_t at = 0; at < given.size; at++)
            out[at] = hf_ascii_lower(((const uint8_t *)given.data)[at]);
        out += given.size;
    }
    return true;
}

static bool ignore_case_of_text(hf_pattern_list *list, bool ascii_only, hf_fault *fault) {
    for (size_t i = 0; i < list->count; i++) {
        hf_bytes pattern = list->items[i];
        if (!list->notes[i].is_text)
            continue;
        if (!ascii_only && hf_skip_ascii(pattern.data, 0, pattern.size) < pattern.size) {
            hf_notice notice = {.kind = HF_NOTICE_CASE_BEYOND_ASCII,
                                .status = HF_ERROR_UNSUPPORTED,
                                .pattern = pattern};
            return hf_fail(fault, notice,
                           "beside signatures or further spellings of bytes, only the case of "
                           "ASCII letters can be ignored");
        }
        list->notes[i].kind = HF_SIGNATURE_CASELESS;
    }
    return lower_patterns(list, false, fault);
}

/* A hash table of the list's indexes, with linear probing. A slot holds one more than its index. */
typedef struct {
    const hf_pattern_list *list;
    uint32_t *slots;
    size_t slot_count;
    bool heeds_names;
} pattern_table;

/* The first pattern in the table that is equal to this one, which is added if there is none. */
static uint32_t find_or_add(pattern_table *table, uint32_t index) {
    const hf_pattern_note *notes = table->list->notes, *note = &notes[index];
    hf_bytes bytes = table->list->items[index];
    uint64_t seed = table->heeds_names ? XXH3_64bits(note->name.data, note->name.size) : 0;
    size_t slot = (size_t)(XXH3_64bits_withSeed(bytes.data, bytes.size, seed) % table->slot_count);
    for (; table->slots[slot]; slot = (slot + 1) % table->slot_count) {
        uint32_t other = table->slots[slot] - 1;
        if (hf_is_same(table->list->items[other], bytes) && notes[other].kind == note->kind &&
            notes[other].form == note->form &&
            (!table->heeds_names || hf_is_same(notes[other].name, note->name)))
            return other;
    }
    table->slots[slot] = index + 1;
    return index;
}

/* A matcher of signatures finds each of several equal patterns by itself, which would take their
 * number times the text. So this lists only the first of them to be compiled, and returns how many
 * those are. Both tables are empty. */
static size_t merge_equal_patterns(hf_query *query, pattern_table *by_bytes,
                                   pattern_table *by_names) {
    hf_pattern_note *notes = query->list.notes;
    size_t count = 0;
    for (uint32_t i = 0; i < query->list.count; i++) {
        hf_pattern_note *first = &notes[notes[i].first_equal = find_or_add(by_bytes, i)];
        if (first == &notes[i]) {
            query->compiled[count++] = i;
        } else if (!hf_is_same(first->name, notes[i].name) && find_or_add(by_names, i) == i) {
            notes[i].next_alias = first->next_alias;
            first->next_alias = i;
            first->alias_count++;
            query->has_aliases = true;
        }
    }
    return count;
}

static bool compile_distinct(hf_query *query, uint32_t motif_rules, hf_fault *fault) {
    const hf_pattern_list *list = &query->list;
    size_t slot_count = 2 * list->count + 1, count = 0;
    pattern_table by_bytes = {list, hf_new_array(slot_count, sizeof(uint32_t)), slot_count, false};
    pattern_table by_names = {list, hf_new_array(slot_count, sizeof(uint32_t)), slot_count, true};
    query->compiled = hf_new_array(list->count, sizeof *query->compiled);
    bool has_memory = by_bytes.slots && by_names.slots && query->compiled;
    if (has_memory)
        count = merge_equal_patterns(query, &by_bytes, &by_names);
    free(by_bytes.slots);
    free(by_names.slots);
    return has_memory ? hf_compile_listed(query, count, motif_rules, fault)
                      : hf_fail_for_memory(fault);
}

static uint32_t with_default_strands(uint32_t rules) {
    if (rules & (HF_MOTIF_PLUS | HF_MOTIF_MINUS))
        return rules;
    return rules | HF_MOTIF_PLUS | (rules & HF_MOTIF_PROTEIN ? 0 : HF_MOTIF_MINUS);
}

bool hf_compile_named(hf_query *query, hf_options matching, const hf_query_options *options,
                      hf_fault *fault) {
    hf_pattern_list *list = &query->list;
    uint32_t flags = matching.flags;
    query->matching = matching;
    query->matching.flags = 0;
    query->is_wide = options->wide;
    if (flags & (HF_WHOLE_WORDS | HF_WHOLE_TOKENS))
        return hf_fail(
            fault, (hf_notice){.kind = HF_NOTICE_NO_WHOLE_WORDS, .status = HF_ERROR_UNSUPPORTED},
            "signatures, wide text and motifs cannot be matched as whole words");
    if (query->unit == HF_UNIT_SEQUENCES)
        return lower_patterns(list, true, fault) &&
               compile_distinct(query, with_default_strands(options->motif_rules), fault);
    return (!options->normalizes || hf_add_normal_forms(list, fault)) &&
           (!(flags & HF_IGNORE_CASE) || ignore_case_of_text(list, flags & HF_ASCII, fault)) &&
           (!options->wide || hf_add_wide_forms(list, fault)) && compile_distinct(query, 0, fault);
}

bool hf_prepare_proteins(hf_query *query, hf_fault *fault) {
    if (!(query->proteins = calloc(1, sizeof *query->proteins)))
        return hf_fail_for_memory(fault);
    pthread_mutex_init(&query->proteins->lock, NULL);
    return true;
}

static hf_status compile_for_proteins(const hf_query *query, hf_matcher **out) {
    hf_bytes *motifs = hf_patterns_of(query->matcher);
    if (!motifs)
        return HF_ERROR_NO_MEMORY;
    hf_status status =
        hf_compile_motifs(motifs, hf_pattern_count(query->matcher),
                          HF_MOTIF_PLUS | HF_MOTIF_PROTEIN, &query->matching, NULL, out);
    free(motifs);
    return status;
}

hf_status hf_protein_matcher(const hf_query *query, const hf_matcher **out) {
    uint32_t rules = hf_motif_rules(query->matcher);
    if ((rules & HF_MOTIF_PROTEIN) || !(rules & HF_MOTIF_PLUS)) {
        *out = rules & HF_MOTIF_PROTEIN ? query->matcher : NULL;
        return HF_OK;
    }
    struct hf_protein_motifs *proteins = query->proteins;
    pthread_mutex_lock(&proteins->lock);
    hf_status status = proteins->matcher ? HF_OK : compile_for_proteins(query, &proteins->matcher);
    *out = proteins->matcher;
    pthread_mutex_unlock(&proteins->lock);
    return status;
}

hf_status hf_matcher_for_records(const hf_query *query, bool are_proteins, unsigned *holds,
                                 const hf_matcher **out) {
    *out = query->matcher;
    if (!are_proteins || query->has_no_proteins)
        return HF_OK;
    *holds |= HF_HOLDS_PROTEIN;
    return hf_protein_matcher(query, out);
}

void hf_free_proteins(hf_query *query) {
    if (!query->proteins)
        return;
    hf_free(query->proteins->matcher);
    pthread_mutex_destroy(&query->proteins->lock);
    free(query->proteins);
}
