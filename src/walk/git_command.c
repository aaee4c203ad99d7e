#include "walk/git_command.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "io/clock.h"

/* A repository can make git wait for ever, with a FIFO in place of one of its files. */
enum { PATIENCE_SECONDS = 20 };

/* A folder of the PATH that is relative could be the repository's own, so it is passed over. */
static bool find_git_in(const char *folders, char path[PATH_MAX]) {
    for (size_t size; folders && *folders; folders += size + (folders[size] == ':')) {
        size = strcspn(folders, ":");
        if (*folders == '/' &&
            snprintf(path, PATH_MAX, "%.*s/git", (int)size, folders) < PATH_MAX &&
            access(path, X_OK) == 0)
            return true;
    }
    return false;
}

static bool sets_any(const char *variable, const char *const *names) {
    size_t size = strcspn(variable, "=");
    while (*names &&
           (strncmp(*names, variable, size) != 0 || ((*names)[size] && (*names)[size] != '=')))
        names++;
    return *names;
}

/* For the caller to free. Null if memory ran out. */
static const char **environment_for(const hf_git_place *place) {
    static const char *const forced[] = {"GIT_ALLOW_PROTOCOL=",
                                         "GIT_NO_LAZY_FETCH=1",
                                         "GIT_OPTIONAL_LOCKS=0",
                                         "GIT_LITERAL_PATHSPECS=0",
                                         "LC_ALL=C",
                                         NULL};
    /* The first would change what "git config" reads, and nothing else of git's. */
    static const char *const dropped[] = {"GIT_CONFIG", "GIT_TRACE", NULL};
    static const char *const local[] = {"GIT_DIR",        "GIT_WORK_TREE",        "GIT_INDEX_FILE",
                                        "GIT_COMMON_DIR", "GIT_OBJECT_DIRECTORY", NULL};
    size_t count = 0, kept = 0;
    while (environ && environ[count])
        count++;
    const char **variables = hf_new_array(count + HF_COUNT_OF(forced), sizeof *variables);
    for (size_t i = 0; variables && i < count; i++)
        if (!sets_any(environ[i], forced) && !sets_any(environ[i], dropped) &&
            (place->folder == AT_FDCWD || !sets_any(environ[i], local)))
            variables[kept++] = environ[i];
    if (variables)
        memcpy(variables + kept, forced, sizeof forced);
    return variables;
}

/* These two return 0 or an errno value. */

static int arrange_files(posix_spawn_file_actions_t *actions, int folder, int output, int errors) {
    int error = folder == AT_FDCWD ? 0 : posix_spawn_file_actions_addfchdir_np(actions, folder);
    error = error ? error : posix_spawn_file_actions_adddup2(actions, output, STDOUT_FILENO);
    error = error ? error : posix_spawn_file_actions_adddup2(actions, errors, STDERR_FILENO);
    return error
               ? error
               : posix_spawn_file_actions_addopen(actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
}

static int spawn(hf_git_command *command, const hf_git_place *place, const char *const *words,
                 int output) {
    /* Nothing is run, so it is safe to read a repository that another user owns. */
    static const char *const first[] = {
        "git", "--no-pager",      "-c", "core.fsmonitor=", "-c", "core.hooksPath=/dev/null",
        "-c",  "safe.directory=*"};
    const char *arguments[HF_COUNT_OF(first) + 8] = {0};
    memcpy(arguments, first, sizeof first);
    for (size_t i = 0; words[i]; i++)
        arguments[HF_COUNT_OF(first) + i] = words[i];
    char git[PATH_MAX];
    if (!find_git_in(getenv("PATH"), git) && !find_git_in("/usr/local/bin:/usr/bin", git))
        return ENOENT;
    const char **variables = environment_for(place);
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    int error =
        variables ? arrange_files(&actions, place->folder, output, command->error_file) : ENOMEM;
    error = error ? error
                  : posix_spawn(&command->process, git, &actions, NULL, (char *const *)arguments,
                                (char *const *)variables);
    posix_spawn_file_actions_destroy(&actions);
    free(variables);
    return error;
}

void hf_git_start(hf_git_command *command, const hf_git_place *place, const char *const *words) {
    *command =
        (hf_git_command){.monitor = place->monitor, .heard_at = hf_seconds_now(), .status = -1};
    int ends[2] = {-1, -1};
    bool is_ready = pipe2(ends, O_CLOEXEC) == 0 &&
                    (command->error_file = memfd_create("git", MFD_CLOEXEC)) >= 0;
    command->start_error = is_ready ? spawn(command, place, words, ends[1]) : errno;
    command->output_pipe = ends[0];
    command->error_file = is_ready ? command->error_file : -1;
    if (ends[1] >= 0)
        close(ends[1]);
}

/* Returns 0 or an errno value. */
static int read_output(hf_git_command *command) {
    const hf_stop *stop = command->monitor ? command->monitor->stop : NULL;
    struct pollfd awaited[] = {{.fd = command->output_pipe, .events = POLLIN},
                               {.fd = stop ? stop->event : -1, .events = POLLIN}};
    for (size_t capacity = 0;;) {
        if (!HF_RESERVE(command->output, capacity, command->size + 4096))
            return ENOMEM;
        command->output[command->size] = '\0';
        double seconds = command->heard_at + PATIENCE_SECONDS - hf_seconds_now();
        int ready = poll(awaited, HF_COUNT_OF(awaited), seconds > 0 ? (int)(seconds * 1000) : 0);
        if (ready == 0 || hf_should_stop(command->monitor))
            return ETIMEDOUT;
        ssize_t got = ready < 0 ? -1
                                : read(command->output_pipe, command->output + command->size,
                                       capacity - command->size - 1);
        if (got == 0 || (got < 0 && errno != EINTR))
            return got ? errno : 0;
        command->size += got > 0 ? (size_t)got : 0;
        command->heard_at = got > 0 ? hf_seconds_now() : command->heard_at;
    }
}

static void wait_for_exit(hf_git_command *command) {
    char *problem = command->problem;
    int status = 0;
    pid_t waited;
    while ((waited = waitpid(command->process, &status, 0)) < 0 && errno == EINTR)
        continue;
    ssize_t size = pread(command->error_file, problem, sizeof command->problem - 1, 0);
    problem[size > 0 ? size : 0] = '\0';
    problem[strcspn(problem, "\n")] = '\0';
    /* A program that ignores SIGCHLD gets no status, but git is silent unless it fails. */
    if (waited < 0)
        command->status = size > 0 ? 128 : 0;
    else
        command->status = WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

void hf_git_finish(hf_git_command *command, hf_fault *fault) {
    int error = command->start_error;
    if (!error) {
        if ((error = read_output(command)))
            kill(command->process, SIGKILL);
        wait_for_exit(command);
    }
    if (command->output_pipe >= 0)
        close(command->output_pipe);
    if (command->error_file >= 0)
        close(command->error_file);
    if (error == ENOMEM)
        hf_fail_for_memory(fault);
    char buffer[128];
    if (error || (command->status != 0 && !*command->problem))
        snprintf(command->problem, sizeof command->problem, "%s",
                 error == ENOENT      ? "git is not installed"
                 : error == ETIMEDOUT ? "git does not answer"
                 : error              ? strerror_r(error, buffer, sizeof buffer)
                                      : "git failed");
    command->status = error ? -1 : command->status;
}
