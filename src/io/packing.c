#include "io/packing.h"

/* ---- Compressed files ---- */

/* Whether a byte fits its place in a magic number. Some signs there stand for several bytes. */
static bool fits(char sign, uint8_t byte) {
    switch (sign) {
    case '#': /* bzip2's block size */
        return byte >= '1' && byte <= '9';
    case '?': /* the sixteen skippable frames */
        return byte >> 4 == 5;
    case '%': /* the longest code of compress */
        return (byte & 0x7F) >= 9 && (byte & 0x7F) <= 16;
    default:
        return byte == (uint8_t)sign;
    }
}

/* .lzma has no magic number. Its header is a byte of settings, which is nearly always ']', the
 * window's size, and the text's size or -1. Its data starts with a zero. */
static bool is_lzma_header(const uint8_t *head) {
    uint32_t window = hf_load32(head + 1);
    uint64_t size = hf_load64(head + 5);
    if (head[13] != 0 || window < 4096)
        return false;
    bool is_round = window >> hf_lowest_bit(window) <= 3 || window % (1 << 20) == 0;
    return is_round && (size == UINT64_MAX ? head[0] < 9 * 5 * 5
                                           : head[0] == ']' && size > 0 && size >> 38 == 0);
}

/* Most files in a tree are spared the other tests by this one. Every format but tar has a byte
 * below 9 or above 127 among its first eight, or else starts with one of a few characters. */
static bool starts_as_text(const uint8_t *head, size_t n) {
    if (n < HF_LONGEST_MAGIC || *head == 'B' || *head == '!' || *head == '0' || *head >> 4 == 5)
        return false;
    uint64_t word = hf_load64(head);
    return ((word | (word - HF_EACH_BYTE(9))) & HF_EACH_BYTE(0x80)) == 0;
}

const hf_codec *hf_codec_for(const uint8_t *head, size_t n, bool *undecided) {
    /* A text could begin with "BZh", so the magic number after that must be right too. */
    static const struct {
        const hf_codec *codec;
        size_t size;
        char bytes[11];
    } magics[] = {{&hf_codec_gzip, 3, "\x1F\x8B\x08"},
                  {&hf_codec_zstd, 4, "\x28\xB5\x2F\xFD"},
                  {&hf_codec_skippable, 4, "?\x2A\x4D\x18"},
                  {&hf_codec_xz, 6, "\xFD\x37\x7A\x58\x5A\0"},
                  {&hf_codec_bzip2, 10, "BZh#1AY&SY"},
                  {&hf_codec_bzip2, 10, "BZh#\x17\x72\x45\x38\x50\x90"},
                  {&hf_codec_lz4, 4, "\x04\x22\x4D\x18"},
                  {&hf_codec_lz4, 4, "\x02\x21\x4C\x18"},
                  {&hf_codec_compress, 3, "\x1F\x9D%"},
                  {&hf_codec_lzip, 5, "LZIP\1"}};
    *undecided = n < HF_LONGEST_MAGIC && (n == 0 || memcmp(head, "]\0", hf_min(n, 2)) == 0);
    if (starts_as_text(head, n))
        return NULL;
    for (size_t i = 0; i < HF_COUNT_OF(magics); i++) {
        size_t same = 0, most = hf_min(n, magics[i].size);
        while (same < most && fits(magics[i].bytes[same], head[same]))
            same++;
        if (same == magics[i].size)
            return magics[i].codec;
        *undecided |= same == n;
    }
    return n >= HF_LONGEST_MAGIC && is_lzma_header(head) ? &hf_codec_lzma : NULL;
}

/* ---- Archives ---- */

/* Returns how many of the n bytes are digits, from the first. Their value is added to *number. */
static size_t read_digits(const uint8_t *text, size_t n, unsigned base, uint64_t *number) {
    for (size_t at = 0; at < n; at++) {
        unsigned digit = text[at] <= '9'                ? text[at] - (unsigned)'0'
                         : hf_is_ascii_letter(text[at]) ? hf_ascii_lower(text[at]) - ('a' - 10u)
                                                        : base;
        if (digit >= base)
            return at;
        *number = *number * base + digit;
    }
    return n;
}

/* The oldest kind of tar has no magic number, but each header has a checksum. */
static bool is_tar(const uint8_t *head, size_t n) {
    enum { CHECKSUM = 148, CHECKSUM_SIZE = 8, MAGIC = 257 };
    if (n >= MAGIC + 8 && head[MAGIC + 1] == 's' &&
        (memcmp(head + MAGIC, "ustar", 6) == 0 || memcmp(head + MAGIC, "ustar  ", 8) == 0))
        return true;
    if (n < HF_ARCHIVE_SAMPLE || head[HF_ARCHIVE_SAMPLE - 1] != '\0')
        return false;
    size_t spaces = 0;
    while (spaces < CHECKSUM_SIZE && head[CHECKSUM + spaces] == ' ')
        spaces++;
    uint64_t stated = 0, sum = 0;
    if (read_digits(head + CHECKSUM + spaces, CHECKSUM_SIZE - spaces, 8, &stated) == 0)
        return false;
    for (size_t at = 0; at < HF_ARCHIVE_SAMPLE; at++)
        sum += at - CHECKSUM < CHECKSUM_SIZE ? ' ' : head[at];
    return sum == stated;
}

/* The magic numbers of cpio are weak, so the first name must also end where the header says. */
static bool has_name_at(const uint8_t *head, size_t n, size_t start, uint64_t size) {
    enum { LONGEST_NAME = 4096 };
    if (size < 2 || size > LONGEST_NAME || start >= n)
        return false;
    const uint8_t *nul = memchr(head + start, '\0', n - start);
    return nul ? nul == head + start + size - 1 : start + size > n && n >= HF_ARCHIVE_SAMPLE;
}

static bool is_cpio(const uint8_t *head, size_t n) {
    enum { BINARY_HEADER = 26, OCTAL_HEADER = 76, HEX_HEADER = 110 };
    uint64_t ignored = 0, name_size = 0;
    if (n <= BINARY_HEADER)
        return false;
    if (memcmp(head, "\xC7\x71", 2) == 0 || memcmp(head, "\x71\xC7", 2) == 0) {
        size_t high = head[0] == 0xC7;
        return has_name_at(head, n, BINARY_HEADER, 256u * head[20 + high] + head[21 - high]);
    }
    if (memcmp(head, "07070", 5) != 0)
        return false;
    size_t digits = read_digits(head, hf_min(n, HEX_HEADER), 16, &ignored);
    if (head[5] == '7')
        return digits >= OCTAL_HEADER && read_digits(head + 59, 6, 8, &name_size) &&
               has_name_at(head, n, OCTAL_HEADER, name_size);
    return digits == HEX_HEADER && read_digits(head + 94, 8, 16, &name_size) &&
           has_name_at(head, n, HEX_HEADER, name_size);
}

hf_packing hf_packing_of(const uint8_t *head, size_t n) {
    enum { SMALLEST_ZIP = 22, SMALLEST_7Z = 32 };
    bool undecided;
    n = hf_min(n, HF_ARCHIVE_SAMPLE);
    if (is_tar(head, n)) /* this comes first, as a tar starts with a name, which may be anything */
        return HF_PACKED_TAR;
    if (starts_as_text(head, n))
        return HF_NOT_PACKED;
    if (n >= SMALLEST_ZIP && (memcmp(head, "PK\3\4", 4) == 0 || memcmp(head, "PK\5\6", 4) == 0 ||
                              memcmp(head, "PK\7\10PK\3\4", 8) == 0))
        return HF_PACKED_ZIP;
    if (n >= SMALLEST_7Z && memcmp(head, "7z\xBC\xAF\x27\x1C", 6) == 0)
        return HF_PACKED_7Z;
    if (n >= 8 && memcmp(head, "!<arch>\n", 8) == 0)
        return HF_PACKED_AR;
    if (is_cpio(head, n))
        return HF_PACKED_CPIO;
    return hf_codec_for(head, n, &undecided) ? HF_PACKED_BY_CODEC : HF_NOT_PACKED;
}
