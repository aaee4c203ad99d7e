#include "io/record_splitter.h"

#include "base/lines.h"
#include "io/utf8.h"

/* Moves to the end of the line, past its line end. Returns false if that has not arrived. */
static bool read_line(hf_record_splitter *splitter, const uint8_t *text, size_t n, bool is_last) {
    size_t at = splitter->at;
    while (at < n && text[at] != '\n' && text[at] != '\r') {
        size_t run = hf_count_bytes_from('!', text + at, n - at);
        splitter->filled += run;
        at += hf_max(run, 1);
    }
    splitter->at = at;
    if (at == n || (at + 1 == n && text[at] == '\r' && !is_last))
        return is_last && at > splitter->line_start;
    splitter->at += text[at] == '\r' && at + 1 < n && text[at + 1] == '\n' ? 2 : 1;
    return true;
}

/* Passes over what the parser does at the start of a line: blanks and byte-order marks. */
static size_t first_of_line(hf_record_splitter *splitter, const uint8_t *text) {
    size_t at = splitter->line_start;
    for (;
         at < splitter->at && (text[at] == ' ' || text[at] == '\t' || hf_is_of_utf8_bom(text[at]));
         at++)
        splitter->filled -= text[at] > ' ';
    return at;
}

static void add_to_record(hf_record_splitter *splitter) {
    splitter->record.end = splitter->at;
    splitter->lines_of_record = splitter->lines + 1;
}

static void begin_record(hf_record_splitter *splitter, const uint8_t *text, size_t first) {
    if (text[first] != '>' && text[first] != '@') {
        hf_fail(&splitter->fault,
                (hf_notice){.status = HF_ERROR_FORMAT, .line = splitter->lines + 1},
                "not FASTA or FASTQ: a record starts with > or @");
        return;
    }
    splitter->section = HF_IN_RESIDUES;
    splitter->record.start = first;
    splitter->record.line = splitter->lines + 1;
    splitter->record.is_fastq = text[first] == '@';
    splitter->residues = splitter->residue_lines = splitter->qualities = 0;
}

static void add_residues(hf_record_splitter *splitter, const uint8_t *text, size_t first) {
    uint64_t sampled = splitter->record.is_fastq ? HF_SAMPLED_RESIDUES : splitter->residues;
    for (size_t at = first; at < splitter->at && sampled < HF_SAMPLED_RESIDUES; at++)
        if (text[at] > ' ')
            splitter->sample[sampled++] = text[at];
    splitter->residues += splitter->filled;
    splitter->residue_lines++;
}

/* Returns whether the record has ended, either with this line or before it. */
static bool take_line(hf_record_splitter *splitter, const uint8_t *text) {
    size_t first = first_of_line(splitter, text);
    uint8_t mark = first < splitter->at ? text[first] : '\n';
    bool is_blank = mark == '\n' || mark == '\r';
    if (splitter->section == HF_IN_QUALITIES) {
        add_to_record(splitter);
        return (splitter->qualities += splitter->filled) >= splitter->residues;
    }
    if (is_blank || mark == ';' || mark == '#')
        return false;
    if (splitter->section == HF_BEFORE_HEADER)
        begin_record(splitter, text, first);
    else if (mark == '@' || (mark == '>' && !splitter->record.is_fastq))
        return true;
    else if (mark == '+' && splitter->record.is_fastq)
        splitter->section = HF_IN_QUALITIES;
    else
        add_residues(splitter, text, first);
    add_to_record(splitter);
    return false;
}

/* A read of no residues may lack its empty line of qualities. */
static bool lacks_empty_quality(const hf_record_splitter *splitter) {
    return splitter->section == HF_IN_QUALITIES && splitter->residues == 0 && splitter->filled > 0;
}

/* Nearly every read is four lines, of which the second and the last are equally long. */
static bool take_usual_read(hf_record_splitter *splitter, const uint8_t *text, size_t n,
                            hf_record_place *record) {
    size_t residues = n > 0 && *text == '@' ? hf_after_first(text, 0, n, '\n', n) : n;
    size_t plus = hf_after_first(text, residues, n, '\n', n), size = plus - residues;
    if (plus + 1 >= n || text[plus] != '+' || !hf_is_ascii_letter(text[residues]))
        return false;
    size_t qualities = text[plus + 1] == '\n' ? plus + 2 : hf_after_first(text, plus, n, '\n', n);
    if (size > n - qualities ||
        hf_after_first(text, qualities, qualities + size, '\n', 0) != qualities + size)
        return false;
    size_t length = size - 1 - (text[plus - 2] == '\r');
    *record = (hf_record_place){
        0, qualities + size, splitter->lines + 1, {residues, qualities, length}, .is_fastq = true};
    splitter->lines += 4;
    return true;
}

bool hf_split_record(hf_record_splitter *splitter, const uint8_t *text, size_t n, bool is_last,
                     hf_record_place *record) {
    if (splitter->expects_usual && splitter->at == 0 && take_usual_read(splitter, text, n, record))
        return true;
    bool has_ended = false;
    while (!has_ended && !hf_has_failed(&splitter->fault) &&
           read_line(splitter, text, n, is_last)) {
        has_ended = lacks_empty_quality(splitter) || take_line(splitter, text);
        splitter->lines++;
        splitter->line_start = splitter->at;
        splitter->filled = 0;
    }
    if (!has_ended && (!is_last || splitter->section == HF_BEFORE_HEADER))
        return false;
    size_t sampled =
        splitter->residues < HF_SAMPLED_RESIDUES ? (size_t)splitter->residues : HF_SAMPLED_RESIDUES;
    if (sampled > 0)
        splitter->record.is_protein =
            !splitter->record.is_fastq &&
            hf_looks_like_protein(splitter->sample, sampled, splitter->record.is_protein);
    *record = splitter->record;
    splitter->expects_usual =
        record->is_fastq && splitter->residue_lines == 1 && text[record->end - 1] == '\n';
    splitter->section = HF_BEFORE_HEADER;
    splitter->lines = splitter->lines_of_record;
    splitter->line_start = splitter->at = splitter->filled = 0;
    return true;
}

hf_bytes hf_record_id(const uint8_t *text, const hf_record_place *record) {
    size_t at = record->start + 1;
    while (at < record->end && (text[at] == ' ' || text[at] == '\t'))
        at++;
    return (hf_bytes){text + at, hf_count_bytes_from('!', text + at, record->end - at)};
}
