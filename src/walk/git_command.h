/* Asks git a question.
 *
 * The repository may be a stranger's, and its configuration can name programs for git to run. So
 * only commands that read are used, with the two ways that those can start a program switched off:
 * the file system monitor, and fetching objects that a partial clone lacks. */
#ifndef HF_WALK_GIT_COMMAND_H
#define HF_WALK_GIT_COMMAND_H

#include <sys/types.h>

#include "io/fault.h"
#include "io/monitor.h"

/* Where git runs. */
typedef struct {
    int folder; /* open; or AT_FDCWD, the only place that GIT_DIR and its like are about */
    const hf_monitor *monitor;
} hf_git_place;

typedef struct {
    pid_t process;
    int start_error; /* an errno value, or 0 if it is running */
    int output_pipe, error_file;
    double heard_at; /* when it started, or last wrote */
    const hf_monitor *monitor;

    /* The results. */
    int status;   /* that git exited with, or -1 */
    char *output; /* followed by a NUL; the caller's to free, and null if git did not run */
    size_t size;
    char problem[200]; /* if the status is not 0, the first line of why */
} hf_git_command;

/* `words` ends with null. Several commands may run at once, and each must be finished. */
void hf_git_start(hf_git_command *command, const hf_git_place *place, const char *const *words);

/* Only running out of memory sets the fault. */
void hf_git_finish(hf_git_command *command, hf_fault *fault);

#endif
