#include "read/decoder.h"

#include <errno.h>
#include <strings.h>

#include "common/utf8.h"

const char *marked_encoding(const uint8_t *head, size_t n, size_t *mark_size, bool *undecided) {
    static const struct {
        const char *name, *mark;
        size_t size;
    } marks[] = {{"UTF-32LE", "\xFF\xFE\0\0", 4},
                 {"UTF-32BE", "\0\0\xFE\xFF", 4},
                 {"UTF-16LE", "\xFF\xFE", 2},
                 {"UTF-16BE", "\xFE\xFF", 2},
                 {"UTF-8", UTF8_MARK, 3}};
    *undecided = false;
    for (size_t i = 0; i < COUNT_OF(marks); i++) {
        if (n > 0 && memcmp(head, marks[i].mark, min_size(n, marks[i].size)) != 0)
            continue;
        *mark_size = marks[i].size;
        if (n >= marks[i].size)
            return marks[i].name;
        *undecided = true;
    }
    return NULL;
}

bool is_utf8_name(const char *name) {
    return strcasecmp(name, "UTF-8") == 0 || strcasecmp(name, "UTF8") == 0;
}

bool decoder_open(decoder *codec, const char *name, uint64_t offset) {
    *codec = (decoder){.offset = offset, .first_fault = UINT64_MAX};
    if (strcasecmp(name, "UTF-16LE") == 0)
        codec->method = UTF16_LITTLE;
    else if (strcasecmp(name, "UTF-16BE") == 0)
        codec->method = UTF16_BIG;
    else if (!*name || (intptr_t)(codec->converter = iconv_open("UTF-8", name)) == -1)
        return false;
    codec->name = name;
    return true;
}

void decoder_close(decoder *codec) {
    if (codec->name && codec->method == THROUGH_ICONV)
        iconv_close(codec->converter);
    codec->name = NULL;
}

/* The state of one call. */
typedef struct {
    decoder *codec;
    const uint8_t *in;
    size_t used, size;
    bool is_last;
    uint8_t *out;
    uint64_t *origins;
    size_t written, room;
} decoding;

static void take(decoding *run, size_t used, size_t written) {
    for (size_t i = 0; run->origins && i < written; i++)
        run->origins[run->written + i] = run->codec->offset + run->used;
    run->used += used;
    run->written += written;
}

static void take_fault(decoding *run, size_t used) {
    if (run->codec->first_fault == UINT64_MAX)
        run->codec->first_fault = run->codec->offset + run->used;
    take(run, used, utf8_write(REPLACEMENT_CHARACTER, run->out + run->written));
}

static uint32_t unit_at(const decoding *run, size_t at) {
    bool big = run->codec->method == UTF16_BIG;
    return (uint32_t)run->in[at + !big] << 8 | run->in[at + big];
}

/* Most of a Windows log is ASCII, which goes four units at a time. */
static void copy_ascii_units(decoding *run) {
    unsigned shift = run->codec->method == UTF16_BIG ? 8 : 0;
    uint64_t beyond_ascii = ~(UINT64_C(0x007F007F007F007F) << shift);
    size_t most = min_size((run->size - run->used) / 8,
                           (run->room - run->written - LONGEST_DECODED) / 4),
           done = 0;
    const uint8_t *in = run->in + run->used;
    uint8_t *out = run->out + run->written;
    for (uint64_t units; done < most && (memcpy(&units, in + 8 * done, 8), !(units & beyond_ascii));
         done++) {
        uint64_t pairs = (units >> shift | units >> shift >> 8) & UINT64_C(0x0000FFFF0000FFFF);
        uint32_t four = (uint32_t)(pairs | pairs >> 16);
        memcpy(out + 4 * done, &four, 4);
    }
    for (size_t i = 0; run->origins && i < 4 * done; i++)
        run->origins[run->written + i] = run->codec->offset + run->used + 2 * i;
    run->used += 8 * done;
    run->written += 4 * done;
}

/* Each of these steps returns false if it needs more input. */
static bool step_utf16(decoding *run) {
    copy_ascii_units(run);
    size_t left = run->size - run->used;
    uint32_t unit = left >= 2 ? unit_at(run, run->used) : 0;
    size_t needed = unit >> 10 == 0xD800 >> 10 ? 4 : 2;
    if (left < needed && (!run->is_last || left == 0))
        return false;
    uint32_t low = needed == 4 && left >= 4 ? unit_at(run, run->used + 2) : 0;
    if (low >> 10 == 0xDC00 >> 10)
        take(run, 4,
             utf8_write(0x10000 + (unit % 1024 << 10 | low % 1024), run->out + run->written));
    else if (left < 2 || unit >> 11 == 0xD800 >> 11)
        take_fault(run, min_size(left, 2));
    else
        take(run, 2, utf8_write(unit, run->out + run->written));
    return true;
}

static bool step_iconv(decoding *run) {
    size_t left = run->size - run->used;
    /* To learn each character's offset, iconv is given no more than it needs. */
    for (size_t given = run->origins ? 1 : left;; given++) {
        char *in = (char *)run->in + run->used, *out = (char *)run->out + run->written;
        size_t in_left = given, room = run->room - run->written, out_left = room;
        int error =
            iconv(run->codec->converter, &in, &in_left, &out, &out_left) == (size_t)-1 ? errno : 0;
        if (in_left < given || out_left < room) {
            take(run, given - in_left, room - out_left);
            return true;
        }
        if (error == EINVAL && given == left && !run->is_last)
            return false;
        if (error != EINVAL || given == left) {
            take_fault(run,
                       strncasecmp(run->codec->name, "UTF-32", 6) == 0 ? min_size(left, 4) : 1);
            return true;
        }
    }
}

size_t decoder_run(decoder *codec, const uint8_t *in, size_t *in_size, bool is_last, uint8_t *out,
                   uint64_t *origins, size_t room) {
    decoding run = {.codec = codec, .in = in, .size = *in_size, .is_last = is_last, .room = room};
    run.out = out;
    run.origins = origins;
    while (run.used < run.size && room - run.written >= LONGEST_DECODED &&
           (codec->method == THROUGH_ICONV ? step_iconv(&run) : step_utf16(&run)))
        continue;
    /* Some converters hold a letter back, in case an accent follows. */
    if (is_last && run.used == run.size && codec->method == THROUGH_ICONV &&
        room - run.written >= LONGEST_DECODED) {
        char *next = (char *)out + run.written;
        size_t left = LONGEST_DECODED;
        iconv(codec->converter, NULL, NULL, &next, &left);
        take(&run, 0, LONGEST_DECODED - left);
    }
    codec->offset += run.used;
    *in_size = run.used;
    return run.written;
}
