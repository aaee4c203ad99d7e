#include "hay/words.h"

#include <ctype.h>

#include "common/message.h"
#include "io/utf8.h"

char **split_config(char *text, size_t size, size_t *count) {
    char **words = allocate(hf_memcount(text, size, '\n') + 2, sizeof *words);
    *count = 0;
    for (size_t start = 0, end; start < size; start = end) {
        end = hf_after_first((const uint8_t *)text, start, size, '\n', size);
        hf_bytes line = {text + start, end - start - (text[end - 1] == '\n')};
        line = hf_trim_spaces(line, false);
        char *word = (char *)line.data;
        if (line.size == 0 || *word == '#')
            continue;
        word[line.size] = '\0';
        words[(*count)++] = word;
    }
    return words;
}

hf_bytes unescape(char *text) {
    static const char letters[] = "tnr0\\", bytes[] = "\t\n\r\0\\";
    size_t size = 0;
    for (const char *at = text; *at; size++) {
        const char *letter = *at == '\\' && at[1] ? strchr(letters, at[1]) : NULL;
        if (letter) {
            text[size] = bytes[letter - letters];
            at += 2;
        } else if (strncmp(at, "\\x", 2) == 0 && isxdigit((unsigned char)at[2]) &&
                   isxdigit((unsigned char)at[3])) {
            text[size] = (char)strtoul((char[]){at[2], at[3], '\0'}, NULL, 16);
            at += 4;
        } else {
            text[size] = *at++;
        }
    }
    return (hf_bytes){text, size};
}
