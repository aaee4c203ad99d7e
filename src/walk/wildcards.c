#include "walk/wildcards.h"

#include "base/bytes.h"

typedef const uint8_t *cursor;

/* Each class is pairs of first and last bytes. As in git, \v and \f are no spaces. */
static const char *ranges_of_class(cursor name, size_t size, bool ignores_case) {
    static const char *const classes[][2] = {{"alnum", "09AZaz"},   {"alpha", "AZaz"},
                                             {"blank", "  \t\t"},   {"cntrl", "\1\37\177\177"},
                                             {"digit", "09"},       {"graph", "!~"},
                                             {"lower", "az"},       {"print", " ~"},
                                             {"punct", "!/:@[`{~"}, {"space", "\t\n\r\r  "},
                                             {"upper", "AZ"},       {"xdigit", "09AFaf"}};
    for (size_t i = 0; i < HF_COUNT_OF(classes); i++)
        if (strlen(classes[i][0]) == size && memcmp(classes[i][0], name, size) == 0)
            return ignores_case && strcmp(classes[i][0], "upper") == 0 ? "az" : classes[i][1];
    return NULL;
}

static bool is_in_ranges(const char *ranges, uint8_t byte) {
    while (*ranges && (byte < (uint8_t)ranges[0] || byte > (uint8_t)ranges[1]))
        ranges += 2;
    return *ranges;
}

/* The "]" that ends the class, such as "[:alpha:]", that starts at `at`. Null if it is none. */
static cursor end_of_class(cursor at) {
    cursor end = at[0] == '[' && at[1] == ':' ? (cursor)strchr((const char *)at + 2, ']') : NULL;
    return end && end > at + 2 && end[-1] == ':' ? end : NULL;
}

/* Takes one byte of a glob, which a backslash may protect. It is 0 at the glob's end. */
static uint8_t take_byte(cursor *at) {
    *at += **at == '\\';
    return **at ? *(*at)++ : 0;
}

/* Returns the end of the brackets at `at` if they match the byte. Brackets that are malformed match
 * nothing. When case is ignored the byte is small, and only ranges try its capital too. */
static cursor match_brackets(cursor at, uint8_t byte, bool ignores_case) {
    uint8_t capital = ignores_case && hf_is_ascii_letter(byte) ? byte ^ 0x20 : byte;
    bool is_negated = at[1] == '!' || at[1] == '^', is_member = false;
    at += 1 + is_negated;
    uint8_t previous = 0; /* that a range may start with */
    do {
        cursor class_end = end_of_class(at);
        if (class_end) {
            const char *ranges =
                ranges_of_class(at + 2, (size_t)(class_end - at) - 3, ignores_case);
            if (!ranges)
                return NULL;
            is_member |= is_in_ranges(ranges, byte);
            previous = 0;
            at = class_end + 1;
        } else if (*at == '-' && previous && at[1] && at[1] != ']') {
            at++;
            char range[] = {(char)previous, (char)take_byte(&at), 0};
            is_member |= is_in_ranges(range, byte) || is_in_ranges(range, capital);
            previous = 0;
        } else if ((previous = take_byte(&at))) {
            is_member |= previous == byte;
        } else {
            return NULL;
        }
    } while (*at != ']');
    return is_member != is_negated ? at + 1 : NULL;
}

/* Returns the rest of the glob if its next item, which is no star, matches the byte. */
static cursor match_one(cursor at, uint8_t byte, bool ignores_case) {
    byte = ignores_case ? hf_ascii_lower(byte) : byte;
    if (*at == '?' || *at == '[')
        return byte == '/' ? NULL : *at == '?' ? at + 1 : match_brackets(at, byte, ignores_case);
    bool folds = ignores_case && *at != '\\';
    uint8_t own = take_byte(&at);
    return (folds ? hf_ascii_lower(own) : own) == byte ? at : NULL;
}

/* Where to go on from if what follows some stars does not match. */
typedef struct {
    cursor glob, path;
} retry;

/* Matching is greedy. On a mismatch the last star takes one more byte; if that would be a slash,
 * the last pair of stars takes one more name. No earlier choice ever needs changing. */
bool hf_wildcards_match(const char *whole_glob, const char *whole_path, bool ignores_case) {
    cursor glob = (cursor)whole_glob, path = (cursor)whole_path, next;
    retry star = {0}, pair = {0};
    for (;;) {
        if (*glob == '*') {
            next = glob + strspn((const char *)glob, "*");
            bool spans = next - glob > 1 && (glob == (cursor)whole_glob || glob[-1] == '/') &&
                         (!*next || *next == '/' || (next[0] == '\\' && next[1] == '/'));
            if (spans && !*next)
                return true;
            glob = next + (spans ? 1 + (*next == '\\') : 0);
            star = (retry){spans ? NULL : glob, path};
            pair = spans ? (retry){glob, path} : pair;
            if (!spans || *next == '/')
                continue; /* only a slash that is not protected may be left out */
        } else if (*path && (next = match_one(glob, *path, ignores_case))) {
            glob = next;
            path++;
            continue;
        } else if (!*glob && !*path) {
            return true;
        }
        if (star.glob && *star.path && *star.path != '/') {
            glob = star.glob;
            path = ++star.path;
        } else if (pair.glob && (next = (cursor)strchr((const char *)pair.path, '/'))) {
            glob = pair.glob;
            path = pair.path = next + 1;
            star.glob = NULL;
        } else {
            return false;
        }
    }
}
