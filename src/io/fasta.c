#include "io/fasta.h"

#include <stdio.h>

#include "io/utf8.h"

static inline size_t copy_letters(const uint8_t *in, size_t n, uint8_t *out) {
    size_t done = 0, run;
    do {
        hf_fasta_lanes bytes = *(const hf_fasta_lanes *)(in + done);
        *(hf_fasta_lanes *)(out + done) = bytes;
        if ((run = hf_first_lane((hf_fasta_lanes)((hf_fasta_lanes)((bytes | 0x20) - 'a') > 25))) <
            HF_FASTA_PADDING)
            return hf_min(done + run, n);
    } while ((done += HF_FASTA_PADDING) < n);
    return n;
}

static hf_notice at_line(uint64_t line) {
    return (hf_notice){.status = HF_ERROR_FORMAT, .line = line};
}

static void fail(hf_fasta_parser *parser, uint64_t line, const char *cause) {
    hf_fail(&parser->fault, at_line(line), "record '%.*s' (from line %ju): %s",
            (int)hf_min(parser->id_size, 80), parser->id ? parser->id : "",
            (uintmax_t)parser->header_line, cause);
}

static void fail_on_quality(hf_fasta_parser *parser) {
    char cause[80];
    snprintf(cause, sizeof cause, "its quality is not as long as its %ju residues",
             (uintmax_t)parser->residues);
    fail(parser, parser->quality_line, cause);
}

static void fail_on_residue(hf_fasta_parser *parser, uint8_t byte) {
    char cause[40];
    snprintf(cause, sizeof cause,
             byte > ' ' && byte < 0x7F ? "'%c' is not a residue" : "byte 0x%02X is not a residue",
             byte);
    fail(parser, parser->lines + 1, cause);
}

static void end_line(hf_fasta_parser *parser, uint8_t byte) {
    parser->lines += byte == '\r' || !parser->after_return;
    parser->place = AT_LINE_START;
    if (parser->section == IN_QUALITY && parser->qualities == parser->residues)
        parser->section = BETWEEN_RECORDS;
}

static bool is_blank(uint8_t byte) {
    return byte == ' ' || byte == '\t';
}

static void begin_record(hf_fasta_parser *parser, uint8_t byte) {
    if (byte == '>' || byte == '@') {
        parser->is_fastq = byte == '@';
        parser->section = IN_SEQUENCE;
        parser->place = IN_ID;
        parser->header_line = parser->lines + 1;
        parser->residues = parser->qualities = parser->id_size = 0;
    } else if (parser->header_line) {
        fail(parser, parser->lines + 1, "no header, with @, follows its quality");
    } else {
        hf_fail(&parser->fault, at_line(parser->lines + 1),
                "not FASTA or FASTQ: a record starts with > or @");
    }
}

/* Decides what the line is, perhaps taking its first byte. Returns whether it ends a sequence. */
static bool begin_line(hf_fasta_parser *parser, const uint8_t **at) {
    uint8_t byte = **at;
    /* Files that were joined have a byte-order mark wherever one began. */
    bool is_skipped = is_blank(byte) || hf_is_of_utf8_bom(byte);
    *at += is_skipped;
    parser->place = is_skipped ? AT_LINE_START : IN_DATA;
    if (is_skipped || parser->section == IN_QUALITY)
        return false;
    if (byte == ';' || byte == '#') {
        parser->place = IN_IGNORED_LINE;
    } else if (parser->section == BETWEEN_RECORDS) {
        begin_record(parser, *(*at)++);
    } else if (byte == (parser->is_fastq ? '+' : '>')) {
        parser->section = parser->is_fastq ? IN_QUALITY : BETWEEN_RECORDS;
        parser->place = parser->is_fastq ? IN_IGNORED_LINE : AT_LINE_START;
        parser->quality_line = parser->lines + 2;
        return true;
    } else if (byte == '@' && parser->is_fastq) {
        fail(parser, parser->lines + 1, "its + line and quality are missing");
    } else if (byte == '@') {
        parser->section = BETWEEN_RECORDS;
        parser->place = AT_LINE_START;
        return true;
    }
    return false;
}

/* Each of these returns how many bytes it took: at least one, and no line end. */
static size_t take_id(hf_fasta_parser *parser, const uint8_t *at, size_t n) {
    size_t size = hf_count_bytes_from('!', at, n);
    if (size == 0) {
        parser->place = parser->id_size ? IN_IGNORED_LINE : IN_ID;
        return 1;
    }
    if (parser->id_size + size > HF_LONGEST_RECORD_ID) {
        hf_fail(&parser->fault, at_line(parser->header_line),
                "a record's id is longer than the limit of 64 KiB");
        return size;
    }
    if (!HF_RESERVE(parser->id, parser->id_capacity, parser->id_size + size)) {
        hf_fail_for_memory(&parser->fault);
        return size;
    }
    memcpy(parser->id + parser->id_size, at, size);
    parser->id_size += size;
    return size;
}

static size_t take_residues(hf_fasta_parser *parser, const uint8_t *at, size_t n, uint8_t **out) {
    size_t done = 0, lines = 0;
    uint8_t *next = *out;
    for (;; done++, lines++) {
        size_t size = copy_letters(at + done, n - done, next);
        next += size;
        done += size;
        if (done + 1 >= n || at[done] != '\n' || !hf_is_ascii_letter(at[done + 1]))
            break;
    }
    if (done == 0) {
        uint8_t byte = at[done++];
        if (byte == '*' || byte == '-' || byte == '.')
            *next++ = byte;
        else if (!is_blank(byte))
            fail_on_residue(parser, byte);
    }
    parser->lines += lines;
    parser->residues += (size_t)(next - *out);
    *out = next;
    return done;
}

static size_t take_qualities(hf_fasta_parser *parser, const uint8_t *at, size_t n) {
    size_t size = hf_count_bytes_from('!', at, n);
    if ((parser->qualities += size) > parser->residues)
        fail_on_quality(parser);
    return hf_max(size, 1);
}

bool hf_fasta_parse(hf_fasta_parser *parser, const uint8_t **at, const uint8_t *end,
                    uint8_t **out) {
    while (*at < end && !hf_has_failed(&parser->fault)) {
        size_t n = (size_t)(end - *at);
        uint8_t byte = **at;
        bool ends_line = byte == '\n' || byte == '\r';
        if (ends_line)
            end_line(parser, *(*at)++);
        parser->after_return = byte == '\r';
        if (ends_line)
            continue;
        if (parser->place == AT_LINE_START) {
            if (begin_line(parser, at))
                return true;
        } else if (parser->place == IN_ID) {
            *at += take_id(parser, *at, n);
        } else if (parser->place == IN_IGNORED_LINE) {
            *at += hf_max(hf_count_bytes_from(' ', *at, n), 1);
        } else {
            *at += parser->section == IN_SEQUENCE ? take_residues(parser, *at, n, out)
                                                  : take_qualities(parser, *at, n);
        }
    }
    return false;
}

void hf_fasta_end(hf_fasta_parser *parser) {
    if (parser->section == IN_SEQUENCE && parser->is_fastq)
        fail(parser, parser->lines + (parser->place != AT_LINE_START),
             "cut short before its + line and quality");
    else if (parser->section == IN_QUALITY && parser->qualities < parser->residues)
        fail_on_quality(parser);
}

bool hf_fasta_copy_usual(const uint8_t *record, const hf_usual_read *read, uint8_t **out) {
    if (read->length < HF_FASTA_PADDING || read->residues > HF_LONGEST_RECORD_ID)
        return false;
    /* The last bytes of each line are tested twice, so that no load passes its end. */
    hf_fasta_lanes odd = {0};
    for (size_t at = 0; at < read->length; at += sizeof odd) {
        size_t from = hf_min(at, read->length - sizeof odd);
        hf_fasta_lanes residues = *(const hf_fasta_lanes *)(record + read->residues + from);
        *(hf_fasta_lanes *)(*out + from) = residues;
        odd |= (hf_fasta_lanes)((hf_fasta_lanes)((residues | 0x20) - 'a') > 25) |
               (hf_fasta_lanes)(*(const hf_fasta_lanes *)(record + read->qualities + from) < '!');
    }
    if (hf_first_lane(odd) < sizeof odd)
        return false;
    *out += read->length;
    return true;
}

bool hf_fasta_parse_record(hf_fasta_parser *parser, hf_bytes record, uint64_t line, uint8_t **out) {
    const uint8_t *at = record.data, *end = at + record.size;
    parser->section = BETWEEN_RECORDS;
    parser->place = AT_LINE_START;
    parser->after_return = false;
    parser->lines = line - 1;
    while (hf_fasta_parse(parser, &at, end, out))
        continue;
    if (!hf_has_failed(&parser->fault))
        hf_fasta_end(parser);
    return !hf_has_failed(&parser->fault);
}

/* A third of a protein's residues are letters that name no base. X does not count, as it masks DNA
 * too. A record that is too short to tell by is taken to be like the one before it. */
bool hf_looks_like_protein(const uint8_t *residues, size_t n, bool was_protein) {
    static const uint8_t no_base[32] = {['E' & 31] = 1, ['F' & 31] = 1, ['I' & 31] = 1,
                                        ['J' & 31] = 1, ['L' & 31] = 1, ['O' & 31] = 1,
                                        ['P' & 31] = 1, ['Q' & 31] = 1, ['Z' & 31] = 1};
    size_t foreign = 0, bases = 0;
    for (size_t i = 0; i < n; i++)
        foreign += no_base[residues[i] & 31];
    if (foreign || !was_protein)
        return foreign * 32 >= n;
    for (size_t i = 0; i < n; i++)
        bases += strchr("acgtun", residues[i] | 0x20) != NULL;
    return bases * 4 < n * 3;
}

void hf_fasta_free(hf_fasta_parser *parser) {
    free(parser->id);
    hf_fault_free(&parser->fault);
}
