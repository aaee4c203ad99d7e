#include "common/flags.h"

#include <stdio.h>

#include "common/message.h"
#include "common/nearest.h"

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

const char *opposite_name(const flag *entry) {
    static char name[LONGEST_WORD + 1] = "no-";
    if (strncmp(entry->name, "no-", 3) == 0)
        return entry->name + 3;
    memccpy(name + 3, entry->name, '\0', sizeof name - 4);
    return name;
}

static _Noreturn void exit_for_unknown_name(const flag_table *table, const char *name,
                                            size_t length) {
    nearest_word nearest = {.typed = {name, length}};
    const flag *candidate;
    for (size_t i = 0; (candidate = flag_at(table, i)); i++) {
        if (candidate->name)
            consider_word(&nearest, candidate->name);
        if (candidate->traits & HAS_OPPOSITE)
            consider_word(&nearest, opposite_name(candidate));
    }
    complain("unrecognized option '--%.*s'", (int)length, name);
    if (*nearest.word)
        complain("did you mean '--%s'?", nearest.word);
    exit_with_usage(table);
}

static bool is_named(const char *whole, const char *name, size_t length) {
    return whole && strncmp(whole, name, length) == 0 && whole[length] == '\0';
}

static const flag *find_by_whole_name(flag_reader *reader, const char *name, size_t length) {
    const flag *candidate;
    for (size_t i = 0; (candidate = flag_at(reader->table, i)); i++) {
        reader->is_opposite =
            (candidate->traits & HAS_OPPOSITE) && is_named(opposite_name(candidate), name, length);
        if (reader->is_opposite || is_named(candidate->name, name, length))
            return candidate;
    }
    return NULL;
}

enum { RANKS = 3 };

static size_t rank_of(const flag *candidate) {
    return candidate->traits & FROM_GREP ? 0 : candidate->traits & SINCE_RELEASE_2 ? 2 : 1;
}

/* getopt_long would let a newer flag make an abbreviation ambiguous that scripts already use. */
static const flag *find_by_start(const flag_table *table, const char *name, size_t length) {
    const flag *found[RANKS] = {NULL}, *candidate;
    bool ambiguous[RANKS] = {false};
    for (size_t i = 0; (candidate = flag_at(table, i)); i++) {
        if (!candidate->name || strncmp(candidate->name, name, length) != 0)
            continue;
        size_t rank = rank_of(candidate);
        ambiguous[rank] |= found[rank] && found[rank]->id != candidate->id;
        found[rank] = candidate;
    }
    size_t rank = 0;
    while (rank + 1 < RANKS && !found[rank])
        rank++;
    if (!ambiguous[rank])
        return found[rank];
    complain("option '--%.*s' is ambiguous", (int)length, name);
    exit_with_usage(table);
}

static int read_long_flag(flag_reader *reader, const char *word, const char **value) {
    size_t length = strcspn(word, "=");
    const flag *found = find_by_whole_name(reader, word, length);
    if (!found && !reader->table->is_ripgreps)
        found = find_by_start(reader->table, word, length);
    if (!found)
        exit_for_unknown_name(reader->table, word, length);
    bool takes_value = found->value && !reader->is_opposite;
    if (word[length] == '=') {
        if (!takes_value) {
            complain("option '--%s' doesn't allow an argument",
                     reader->is_opposite ? opposite_name(found) : found->name);
            exit_with_usage(reader->table);
        }
        *value = word + length + 1;
    } else if (takes_value && !(found->traits & VALUE_OPTIONAL)) {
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
    if (digits && !reader->table->is_ripgreps) {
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
        bool has_sign = *reader->cluster == '=' && reader->table->is_ripgreps;
        *value = *reader->cluster ? reader->cluster + has_sign : *reader->next++;
        reader->cluster = NULL;
    }
    return found->id;
}

int next_flag(flag_reader *reader, const char **value) {
    *value = NULL;
    reader->is_opposite = false;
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
        reader->only_operands |= !reader->table->is_ripgreps && getenv("POSIXLY_CORRECT");
        *value = word;
        return FLAG_OPERAND;
    }
    if (word[1] == '-')
        return read_long_flag(reader, word + 2, value);
    reader->cluster = word + 1;
    return read_letter(reader, value);
}
