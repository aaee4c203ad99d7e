#include "common/flags.h"

#include <stdio.h>

#include "common/message.h"

_Noreturn void exit_with_usage(const flag_table *table) {
    fprintf(stderr, "Usage: %s %s\nTry '%s --help' for more information.\n", program_name,
            table->usage, program_name);
    exit(EXIT_TROUBLE);
}

const flag *flag_at(const flag_table *table, size_t index) {
    for (size_t group = 0; group < table->count; index -= table->groups[group++].count)
        if (index < table->groups[group].count)
            return &table->groups[group].flags[index];
    return NULL;
}

enum { RANKS = 3 };

static size_t rank_of(const flag *candidate) {
    return candidate->traits & FROM_GREP ? 0 : candidate->traits & SINCE_RELEASE_2 ? 2 : 1;
}

/* getopt_long would let a newer flag make an abbreviation ambiguous that scripts already use. */
static const flag *find_by_name(const flag_table *table, const char *name, size_t length) {
    const flag *found[RANKS] = {NULL}, *candidate;
    bool ambiguous[RANKS] = {false};
    for (size_t i = 0; (candidate = flag_at(table, i)); i++) {
        if (!candidate->name || strncmp(candidate->name, name, length) != 0)
            continue;
        if (candidate->name[length] == '\0')
            return candidate;
        size_t rank = rank_of(candidate);
        ambiguous[rank] |= found[rank] && found[rank]->id != candidate->id;
        found[rank] = candidate;
    }
    size_t rank = 0;
    while (rank + 1 < RANKS && !found[rank])
        rank++;
    if (found[rank] && !ambiguous[rank])
        return found[rank];
    complain(found[rank] ? "option '--%.*s' is ambiguous" : "unrecognized option '--%.*s'",
             (int)length, name);
    exit_with_usage(table);
}

static int read_long_flag(flag_reader *reader, const char *word, const char **value) {
    size_t length = strcspn(word, "=");
    const flag *found = find_by_name(reader->table, word, length);
    if (word[length] == '=') {
        if (!found->value) {
            complain("option '--%s' doesn't allow an argument", found->name);
            exit_with_usage(reader->table);
        }
        *value = word + length + 1;
    } else if (found->value && !(found->traits & VALUE_OPTIONAL)) {
        if (!*reader->next) {
            complain("option '--%s' requires an argument", found->name);
            exit_with_usage(reader->table);
        }
        *value = *reader->next++;
    }
    return found->id;
}

static int read_letter(flag_reader *reader, const char **value) {
    size_t digits = strspn(reader->cluster, "0123456789");
    if (digits) {
        *value = reader->cluster;
        reader->cluster += digits;
        return FLAG_DIGITS;
    }
    unsigned char letter = (unsigned char)*reader->cluster++;
    const flag *found;
    for (size_t i = 0; (found = flag_at(reader->table, i)) && found->id != letter; i++)
        continue;
    if (!found) {
        complain("invalid option -- '%c'", letter);
        exit_with_usage(reader->table);
    }
    if (found->value) {
        if (!*reader->cluster && !*reader->next) {
            complain("option requires an argument -- '%c'", letter);
            exit_with_usage(reader->table);
        }
        *value = *reader->cluster ? reader->cluster : *reader->next++;
        reader->cluster = NULL;
    }
    return found->id;
}

int next_flag(flag_reader *reader, const char **value) {
    *value = NULL;
    if (reader->cluster && *reader->cluster)
        return read_letter(reader, value);
    if (!reader->only_operands && *reader->next && strcmp(*reader->next, "--") == 0) {
        reader->only_operands = true;
        reader->next++;
    }
    if (!*reader->next)
        return FLAG_END;
    const char *word = *reader->next++;
    if (reader->only_operands || word[0] != '-' || word[1] == '\0') {
        reader->only_operands |= getenv("POSIXLY_CORRECT") != NULL;
        *value = word;
        return FLAG_OPERAND;
    }
    if (word[1] == '-')
        return read_long_flag(reader, word + 2, value);
    reader->cluster = word + 1;
    return read_letter(reader, value);
}
