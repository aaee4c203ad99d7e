/* Writes a program's manual or completions from its table of flags, when the project is built:
 * describe PROGRAM man|bash|zsh|fish. For "man", a template comes on standard input. */
#include <stdio.h>

#include "common/flags.h"
#include "common/message.h"

typedef void flag_printer(const char *program, const flag *entry);

static void each_flag(const flag_table *table, const char *program, flag_printer *print) {
    const flag *entry;
    for (size_t i = 0; (entry = flag_at(table, i)); i++)
        if (entry->help)
            print(program, entry);
}

static bool has_letter(const flag *entry) {
    return entry->id < FLAG_FIRST_WITHOUT_LETTER;
}

static bool takes_file(const flag *entry) {
    return entry->value &&
           (strcmp(entry->value, "FILE") == 0 || strcmp(entry->value, "INDEX") == 0);
}

/* Puts `escape` before each special character. */
static void print_escaped(const char *text, const char *special, const char *escape) {
    for (; *text; text++)
        printf("%s%c", strchr(special, *text) ? escape : "", *text);
}

/* A help text that ends in ": a, b or c" lists the values. */
static bool print_choices(const flag *entry, const char *before, const char *after) {
    const char *list = entry->value ? strrchr(entry->help, ':') : NULL;
    if (!list || !strstr(list, " or "))
        return false;
    char *words = formatted("%s", list + 2), *rest = words;
    printf("%s", before);
    for (const char *word, *gap = ""; (word = strsep(&rest, ", "));)
        if (*word && strcmp(word, "or") != 0) {
            printf("%s%s", gap, word);
            gap = " ";
        }
    printf("%s", after);
    free(words);
    return true;
}

static void print_man_flag(const flag *entry) {
    if (has_letter(entry))
        printf("*-%c*%s", entry->id, entry->name ? ", " : "");
    if (entry->name)
        printf("*--%s*", entry->name);
    if (entry->value)
        printf(entry->traits & VALUE_OPTIONAL ? "[=_%s_]" : "=_%s_", entry->value);
    printf("\n\t");
    print_escaped(entry->help, "*_\\", "\\");
    if (entry->traits & HAS_OPPOSITE)
        printf("; *--%s* undoes it", opposite_name(entry));
    printf("\n\n");
}

static void print_man(const flag_table *table) {
    char line[1024];
    while (fgets(line, sizeof line, stdin)) {
        if (strcmp(line, "@OPTIONS@\n") != 0) {
            fputs(line, stdout);
            continue;
        }
        for (const flag_group *group = table->groups; group < table->groups + table->count;
             group++) {
            if (group->title && table->count > 1)
                printf("## %s\n\n", group->title);
            for (size_t i = 0; i < group->count; i++)
                if (group->flags[i].help)
                    print_man_flag(&group->flags[i]);
        }
    }
}

static void print_bash_choices(const char *program, const flag *entry) {
    (void)program;
    char *before = has_letter(entry) ? formatted("    -%c | --%s) words='", entry->id,
                                                 entry->name ? entry->name : "")
                                     : formatted("    --%s) words='", entry->name);
    print_choices(entry, before, "' ;;\n");
    free(before);
}

/* A flag's value is no command. */
static void print_bash_value_taker(const char *program, const flag *entry) {
    (void)program;
    if (entry->value && has_letter(entry))
        printf("    -%c) commands= ;;\n", entry->id);
    if (entry->value && entry->name)
        printf("    --%s) commands= ;;\n", entry->name);
}

static void print_bash_commands(const flag_table *table, const char *program) {
    printf("    local commands='%s'\n    case $flag in\n", table->commands);
    each_flag(table, program, print_bash_value_taker);
    printf("    esac\n    local given=\" ${COMP_WORDS[*]:0:COMP_CWORD} \"\n"
           "    [[ ! $commands || $given =~ \\ (${commands// /|})\\  ]] || words=$commands\n");
}

static void print_bash_name(const char *program, const flag *entry) {
    (void)program;
    if (has_letter(entry))
        printf(" -%c", entry->id);
    if (entry->name)
        printf(" --%s", entry->name);
    if (entry->traits & HAS_OPPOSITE)
        printf(" --%s", opposite_name(entry));
}

static void print_bash(const flag_table *table, const char *program) {
    printf("_%s() {\n    local word=${2#=} flag=$3 words=\n"
           "    [[ $flag == = ]] && flag=${COMP_WORDS[COMP_CWORD-2]}\n    case $flag in\n",
           program);
    each_flag(table, program, print_bash_choices);
    printf("    esac\n");
    if (table->commands)
        print_bash_commands(table, program);
    printf("    [[ $word == -* ]] && words='");
    each_flag(table, program, print_bash_name);
    printf("'\n    COMPREPLY=($(compgen -W \"$words\" -- \"$word\"))\n}\ncomplete -o default -F "
           "_%s %s\n",
           program, program);
}

static void print_zsh_form(const flag *entry, bool is_letter) {
    bool optional = entry->traits & VALUE_OPTIONAL;
    if (is_letter)
        printf("    '*-%c%s[", entry->id, entry->value ? "+" : "");
    else
        printf("    '*--%s%s[", entry->name, !entry->value ? "" : optional ? "=-" : "=");
    for (const char *at = entry->help; *at; at++)
        printf("%s%c", *at == '\'' ? "'\\'" : strchr("[]:", *at) ? "\\" : "", *at);
    printf("]");
    if (entry->value)
        printf("%s%s:%s", optional ? "::" : ":", entry->value, takes_file(entry) ? "_files" : "");
    print_choices(entry, "(", ")");
    printf("' \\\n");
}

static void print_zsh_flag(const char *program, const flag *entry) {
    (void)program;
    if (has_letter(entry))
        print_zsh_form(entry, true);
    if (entry->name)
        print_zsh_form(entry, false);
}

static void print_fish_flag(const char *program, const flag *entry) {
    printf("complete -c %s", program);
    if (has_letter(entry))
        printf(" -s %c", entry->id);
    if (entry->name)
        printf(" -l %s", entry->name);
    if (entry->value)
        printf(entry->traits & VALUE_OPTIONAL ? " -f" : takes_file(entry) ? " -r" : " -x");
    print_choices(entry, " -a '", "'");
    printf(" -d '");
    print_escaped(entry->help, "'\\", "\\");
    printf("'\n");
}

int main(int argc, char **argv) {
    if (argc != 3)
        die("usage: describe PROGRAM man|bash|zsh|fish");
    const char *program = argv[1], *form = argv[2];
    if (strcmp(form, "man") == 0) {
        print_man(&FLAGS);
    } else if (strcmp(form, "bash") == 0) {
        print_bash(&FLAGS, program);
    } else if (strcmp(form, "zsh") == 0) {
        printf("#compdef %s\n_arguments -s -S \\\n", program);
        each_flag(&FLAGS, program, print_zsh_flag);
        if (FLAGS.commands)
            printf("    '1:command:(%s)' \\\n", FLAGS.commands);
        printf("    '*:file:_files'\n");
    } else {
        each_flag(&FLAGS, program, print_fish_flag);
        if (FLAGS.commands)
            printf("complete -c %s -n 'not __fish_seen_subcommand_from %s' -f -a '%s'\n", program,
                   FLAGS.commands, FLAGS.commands);
    }
    return fflush(stdout) != 0;
}
