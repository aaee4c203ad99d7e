/* Puts the library's notices into the commands' words, which name the flags that help. */
#ifndef CLI_COMMON_NOTICES_H
#define CLI_COMMON_NOTICES_H

#include "common/base.h"
#include "io/fault.h"

/* PATH:LINE:COLUMN: MESSAGE, as far as those are known, with `label` before the message. The caller
 * frees it. */
char *describe_notice(const hf_notice *notice, const char *label);

/* An hf_notice_callback for work that is not a search. It prints the notice, and exits if that is
 * fatal. Hints are left out, as they are for a search that has found nothing. */
int complain_of(const hf_notice *notice, void *context);

/* Exits with the fault's message. */
_Noreturn void die_of(const hf_fault *fault);

#endif
