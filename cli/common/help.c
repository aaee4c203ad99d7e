#include "common/help.h"

#include <errno.h>
#include <stdio.h>

#include "common/message.h"

static _Noreturn void exit_when_written(void) {
    if (fflush(stdout) != 0 || ferror(stdout))
        die("write error: %s", strerror(errno));
    exit(EXIT_SUCCESS);
}

static void print_flag(const flag *entry) {
    enum { HELP_COLUMN = 30, HELP_WIDTH = 58 };
    bool has_letter = entry->id < FLAG_FIRST_WITHOUT_LETTER;
    int width =
        has_letter ? printf("  -%c%s", entry->id, entry->name ? ", " : "") : printf("      ");
    if (entry->name)
        width += printf("--%s", entry->name);
    if (entry->value)
        width += printf(entry->traits & VALUE_OPTIONAL ? "[=%s]" : "=%s", entry->value);
    for (const char *rest = entry->help; *rest; width = 0) {
        size_t size = strlen(rest);
        if (size > HELP_WIDTH)
            size = hf_after_last((const uint8_t *)rest, 0, HELP_WIDTH + 1, ' ', size + 1) - 1;
        printf("%*s %.*s\n", width < HELP_COLUMN ? HELP_COLUMN - width : 0, "", (int)size, rest);
        rest += size + (rest[size] == ' ');
    }
}

_Noreturn void exit_with_help(const flag_table *table) {
    printf("Usage: %s %s\n%s\n", program_name, table->usage, table->summary);
    for (const flag_group *group = table->groups; group < table->groups + table->count; group++) {
        if (group->title)
            printf("\n%s:\n", group->title);
        for (size_t i = 0; i < group->count; i++)
            if (group->flags[i].help)
                print_flag(&group->flags[i]);
    }
    exit_when_written();
}

_Noreturn void exit_with_version(void) {
    printf("%s %s\n", program_name, hf_version());
    exit_when_written();
}
