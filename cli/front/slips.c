#include "front/slips.h"

#include "common/message.h"

/* Such as "[a-z]" or "[^,]". */
static bool begins_class(const char *at) {
    size_t size = strcspn(at + 1, "[]");
    return at[size + 1] == ']' && size > 1 &&
           (at[1] == '^' || memchr(at + 2, '-', size - 2) || strspn(at + size + 2, "*+?") > 0 ||
            (size == 2 && (at[1] ^ at[2]) == 0x20));
}

/* Such as "{2}" or "{1,3}". */
static bool begins_count(const char *at) {
    size_t size = strspn(at + 1, "0123456789,");
    return size > 0 && at[size + 1] == '}';
}

/* Code is full of dots, stars and brackets, so only what is rare outside such expressions counts.
 */
static bool looks_like_regular_expression(const char *text) {
    for (const char *at = text; *at; at++) {
        bool is_first = at == text, is_last = !at[1];
        int before = is_first ? ' ' : at[-1];
        if ((*at == '^' && is_first && !is_last) || (*at == '$' && is_last && !is_first) ||
            (*at == '\\' && !is_last && strchr("bdnstwBDSW.()[]{}*+?|$^<>", at[1])) ||
            (strchr("*+?", *at) && strchr(".)", before) && at[1] != *at) ||
            (*at == '|' && !is_last && !strchr("| ", before) && !strchr("|= ", at[1])) ||
            (*at == '(' && at[1] == '?') || (*at == '[' && begins_class(at)) ||
            (*at == '{' && before != ' ' && begins_count(at)))
            return true;
    }
    return false;
}

const char *find_regular_expression(const pattern_options *patterns) {
    for (const hf_pattern_source *source = patterns->sources;
         source < patterns->sources + patterns->count; source++)
        if ((source->kind == HF_FROM_TEXT || source->kind == HF_FROM_ONE_TEXT) &&
            looks_like_regular_expression(source->text))
            return source->text;
    return NULL;
}

char *hint_of_regular_expression(const pattern_options *patterns) {
    enum { LONGEST_SHOWN = 60 };
    const char *pattern = find_regular_expression(patterns);
    return pattern ? formatted("'%.*s%s' looks like a regular expression, but patterns are literal",
                               LONGEST_SHOWN, pattern, strlen(pattern) > LONGEST_SHOWN ? "..." : "")
                   : NULL;
}
