#include "read/fasta.h"

#include "common/message.h"
#include "common/utf8.h"

typedef uint8_t lanes __attribute__((vector_size(FASTA_PADDING), aligned(1), may_alias));

/* The index of the first lane that is set, or FASTA_PADDING. */
static inline size_t first_set(lanes marks) {
    uint64_t halves[2];
    memcpy(halves, &marks, sizeof halves);
    if (!(halves[0] | halves[1]))
        return FASTA_PADDING;
    return (size_t)(halves[0] ? __builtin_ctzll(halves[0]) : 64 + __builtin_ctzll(halves[1])) / 8;
}

static inline size_t copy_letters(const uint8_t *in, size_t n, uint8_t *out) {
    size_t done = 0, run;
    do {
        lanes bytes = *(const lanes *)(in + done);
        *(lanes *)(out + done) = bytes;
        if ((run = first_set((lanes)((lanes)((bytes | 0x20) - 'a') > 25))) < FASTA_PADDING)
            return min_size(done + run, n);
    } while ((done += FASTA_PADDING) < n);
    return n;
}

/* How many leading bytes are `least` or above. */
static inline size_t count_from(uint8_t least, const uint8_t *in, size_t n) {
    size_t done = 0, run;
    do {
        if ((run = first_set((lanes)(*(const lanes *)(in + done) < least))) < FASTA_PADDING)
            return min_size(done + run, n);
    } while ((done += FASTA_PADDING) < n);
    return n;
}

/* Takes `cause`. */
static void fail(fasta_parser *parser, uint64_t line, char *cause) {
    parser->fault_line = line;
    parser->fault =
        formatted("record '%.*s' (from line %ju): %s", (int)min_size(parser->id_size, 80),
                  parser->id ? parser->id : "", (uintmax_t)parser->header_line, cause);
    free(cause);
}

static void fail_on_quality(fasta_parser *parser) {
    fail(parser, parser->quality_line,
         formatted("its quality is not as long as its %ju residues", (uintmax_t)parser->residues));
}

static void end_line(fasta_parser *parser, uint8_t byte) {
    parser->lines += byte == '\r' || !parser->after_return;
    parser->place = AT_LINE_START;
    if (parser->section == IN_QUALITY && parser->qualities == parser->residues)
        parser->section = BETWEEN_RECORDS;
}

static bool is_blank(uint8_t byte) {
    return byte == ' ' || byte == '\t';
}

static void begin_record(fasta_parser *parser, uint8_t byte) {
    if (byte == '>' || byte == '@') {
        parser->is_fastq = byte == '@';
        parser->section = IN_SEQUENCE;
        parser->place = IN_ID;
        parser->header_line = parser->lines + 1;
        parser->residues = parser->qualities = parser->id_size = 0;
    } else if (parser->header_line) {
        fail(parser, parser->lines + 1, formatted("no header, with @, follows its quality"));
    } else {
        parser->fault_line = parser->lines + 1;
        parser->fault = formatted("not FASTA or FASTQ: a record starts with > or @");
    }
}

/* Decides what the line is, perhaps taking its first byte. Returns whether it ends a sequence. */
static bool begin_line(fasta_parser *parser, const uint8_t **at) {
    uint8_t byte = **at;
    /* Files that were joined have a byte-order mark wherever one began. */
    bool is_skipped = is_blank(byte) || (byte && strchr(UTF8_MARK, byte));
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
        fail(parser, parser->lines + 1, formatted("its + line and quality are missing"));
    } else if (byte == '@') {
        parser->section = BETWEEN_RECORDS;
        parser->place = AT_LINE_START;
        return true;
    }
    return false;
}

/* Each of these returns how many bytes it took: at least one, and no line end. */
static size_t take_id(fasta_parser *parser, const uint8_t *at, size_t n) {
    size_t size = count_from('!', at, n);
    if (size == 0) {
        parser->place = parser->id_size ? IN_IGNORED_LINE : IN_ID;
        return 1;
    }
    if (parser->id_size + size > LONGEST_RECORD_ID) {
        parser->fault_line = parser->header_line;
        parser->fault = formatted("a record's id is longer than the limit of 64 KiB");
        return size;
    }
    parser->id = grow(parser->id, &parser->id_capacity, parser->id_size + size, 1);
    memcpy(parser->id + parser->id_size, at, size);
    parser->id_size += size;
    return size;
}

static size_t take_residues(fasta_parser *parser, const uint8_t *at, size_t n, uint8_t **out) {
    size_t done = 0, lines = 0;
    uint8_t *next = *out;
    for (;; done++, lines++) {
        size_t size = copy_letters(at + done, n - done, next);
        next += size;
        done += size;
        if (done + 1 >= n || at[done] != '\n' || (uint8_t)((at[done + 1] | 0x20) - 'a') > 25)
            break;
    }
    if (done == 0) {
        uint8_t byte = at[done++];
        if (byte == '*' || byte == '-' || byte == '.')
            *next++ = byte;
        else if (!is_blank(byte))
            fail(parser, parser->lines + 1,
                 formatted(byte > ' ' && byte < 0x7F ? "'%c' is not a residue"
                                                     : "byte 0x%02X is not a residue",
                           byte));
    }
    parser->lines += lines;
    parser->residues += (size_t)(next - *out);
    *out = next;
    return done;
}

static size_t take_qualities(fasta_parser *parser, const uint8_t *at, size_t n) {
    size_t size = count_from('!', at, n);
    if ((parser->qualities += size) > parser->residues)
        fail_on_quality(parser);
    return max_size(size, 1);
}

bool fasta_parse(fasta_parser *parser, const uint8_t **at, const uint8_t *end, uint8_t **out) {
    while (*at < end && !parser->fault) {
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
            *at += max_size(count_from(' ', *at, n), 1);
        } else {
            *at += parser->section == IN_SEQUENCE ? take_residues(parser, *at, n, out)
                                                  : take_qualities(parser, *at, n);
        }
    }
    return false;
}

void fasta_end(fasta_parser *parser) {
    if (parser->section == IN_SEQUENCE && parser->is_fastq)
        fail(parser, parser->lines + (parser->place != AT_LINE_START),
             formatted("cut short before its + line and quality"));
    else if (parser->section == IN_QUALITY && parser->qualities < parser->residues)
        fail_on_quality(parser);
}

void fasta_free(fasta_parser *parser) {
    free(parser->id);
    free(parser->fault);
}
