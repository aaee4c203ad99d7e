/* Preloaded into a program, makes its system calls and allocations misbehave as FAULT says:
 *
 *   short        reads and writes move few bytes, or are interrupted
 *   error N      reading a file fails from its offset N on
 *   run N TEXT   the shell command TEXT runs before the first read at offset N or beyond
 *   kill N       the program is killed at its Nth write, sync, link or rename of a file
 *   memory N     the Nth allocation fails; if there are fewer, the file `spared` is made
 */
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

static char kind;
static long number;
static char *command;
static _Atomic long events;

__attribute__((constructor)) static void read_fault(void) {
    const char *fault = getenv("FAULT");
    if (!fault)
        abort();
    unsetenv("LD_PRELOAD");
    number = strtol(fault + strcspn(fault, " "), &command, 10);
    kind = *fault;
}

__attribute__((destructor)) static void tell_if_spared(void) {
    if (kind == 'm' && events < number)
        close(creat("spared", 0666));
}

/* Returns false, with errno set, if the call is to fail. */
static bool may_move(size_t *size) {
    if (kind != 's')
        return true;
    long turn = events++;
    size_t most = turn % 5 ? 1 + (size_t)turn % 3 : 3001;
    *size = *size < most ? *size : most;
    errno = EINTR;
    return turn % 4 != 1;
}

static bool may_read(size_t *size, off_t offset) {
    if (kind == 'e' && offset >= number) {
        errno = EIO;
        return false;
    }
    if (kind == 'e' && offset >= 0 && *size > (size_t)(number - offset))
        *size = (size_t)(number - offset);
    if (kind == 'r' && offset >= number && events++ == 0 && system(command) != 0)
        abort();
    return may_move(size);
}

static void count_change(int fd) {
    if (kind == 'k' && fd > STDERR_FILENO && ++events == number)
        raise(SIGKILL);
}

ssize_t read(int fd, void *into, size_t size) {
    return may_read(&size, lseek(fd, 0, SEEK_CUR)) ? syscall(SYS_read, fd, into, size) : -1;
}

ssize_t pread(int fd, void *into, size_t size, off_t offset) {
    return may_read(&size, offset) ? syscall(SYS_pread64, fd, into, size, offset) : -1;
}

ssize_t write(int fd, const void *from, size_t size) {
    count_change(fd);
    return may_move(&size) ? syscall(SYS_write, fd, from, size) : -1;
}

ssize_t pwrite(int fd, const void *from, size_t size, off_t offset) {
    count_change(fd);
    return may_move(&size) ? syscall(SYS_pwrite64, fd, from, size, offset) : -1;
}

int fsync(int fd) {
    count_change(fd);
    return (int)syscall(SYS_fsync, fd);
}

int rename(const char *from, const char *to) {
    count_change(STDERR_FILENO + 1);
    return renameat(AT_FDCWD, from, AT_FDCWD, to);
}

void *__libc_malloc(size_t size);
void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *memory, size_t size);

static bool may_allocate(void) {
    if (kind != 'm' || ++events != number)
        return true;
    errno = ENOMEM;
    return false;
}

void *malloc(size_t size) {
    return may_allocate() ? __libc_malloc(size) : NULL;
}

void *calloc(size_t count, size_t size) {
    return may_allocate() ? __libc_calloc(count, size) : NULL;
}

void *realloc(void *memory, size_t size) {
    return may_allocate() ? __libc_realloc(memory, size) : NULL;
}
