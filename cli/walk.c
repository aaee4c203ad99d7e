#include "walk.h"

#include <sys/stat.h>

#include "message.h"

void walk_begin(walker *walk, const options *opts) {
    *walk = (walker){.opts = opts};
}

bool walk_next(walker *walk, walk_entry *entry) {
    const options *opts = walk->opts;
    if (walk->next_operand >= max_size(opts->operand_count, 1))
        return false;
    const char *operand = opts->operand_count ? opts->operands[walk->next_operand] : "-";
    walk->next_operand++;
    *entry = (walk_entry){.shows_name = opts->names == NAMES_AUTO ? opts->operand_count > 1
                                                                  : opts->names == NAMES_ALWAYS};
    if (strcmp(operand, "-") != 0) {
        struct stat status;
        entry->path = formatted("%s", operand);
        entry->is_file = stat(operand, &status) == 0 && S_ISREG(status.st_mode);
    }
    return true;
}
