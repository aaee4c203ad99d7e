/* The text of ripgrep's -r. In it $0 is the match and $$ is a dollar. Any other $NAME or ${NAME} is
 * a group of a regular expression, so here it is empty. */
#ifndef CLI_PRINT_RIPGREP_TEMPLATE_H
#define CLI_PRINT_RIPGREP_TEMPLATE_H

#include "common/output.h"

typedef struct {
    bool has_match, has_group;
} template_uses;

/* Appends the template, filled in for a match. */
template_uses fill_template(output *out, const char *template, hf_bytes match);

#endif
