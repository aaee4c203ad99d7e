#include "io/attributes.h"

#include <errno.h>
#include <linux/limits.h>
#include <sys/xattr.h>
#include <unistd.h>

typedef struct {
    char names[XATTR_LIST_MAX];
    char value[XATTR_SIZE_MAX], present[XATTR_SIZE_MAX];
} attribute_buffers;

/* The functions that take no fault return false with errno set. */

/* The kernel computes these from the file's bytes. */
static bool is_signature(const char *name) {
    return strcmp(name, "security.ima") == 0 || strcmp(name, "security.evm") == 0;
}

/* Setting a security label may be forbidden even though it is the right one already. */
static bool copy_one(int old_fd, int new_fd, const char *name, attribute_buffers *buffers) {
    ssize_t size = fgetxattr(old_fd, name, buffers->value, sizeof buffers->value);
    if (size < 0)
        return false;
    return (fgetxattr(new_fd, name, buffers->present, sizeof buffers->present) == size &&
            memcmp(buffers->present, buffers->value, (size_t)size) == 0) ||
           fsetxattr(new_fd, name, buffers->value, (size_t)size, 0) == 0;
}

static bool copy_all(int old_fd, int new_fd, attribute_buffers *buffers) {
    ssize_t size = flistxattr(old_fd, buffers->names, sizeof buffers->names);
    if (size < 0)
        return errno == ENOTSUP;
    /* The new file may have inherited this from its folder. */
    if (fremovexattr(new_fd, "system.posix_acl_access") != 0 && errno != ENODATA &&
        errno != ENOTSUP)
        return false;
    for (const char *name = buffers->names; name < buffers->names + size; name += strlen(name) + 1)
        if (!is_signature(name) && !copy_one(old_fd, new_fd, name, buffers))
            return false;
    return true;
}

static bool copy_owner(const struct stat *old, int new_fd) {
    struct stat fresh;
    return fstat(new_fd, &fresh) == 0 &&
           ((fresh.st_uid == old->st_uid && fresh.st_gid == old->st_gid) ||
            fchown(new_fd, old->st_uid, old->st_gid) == 0);
}

static bool fail_to_keep(const char *what, hf_fault *fault) {
    char buffer[128];
    return hf_fail(fault, (hf_notice){.status = HF_ERROR_IO, .error_number = errno},
                   "cannot keep its %s: %s", what, strerror_r(errno, buffer, sizeof buffer));
}

bool hf_copy_attributes(int old_fd, const struct stat *old, int new_fd, hf_fault *fault) {
    attribute_buffers *buffers = malloc(sizeof *buffers);
    if (!buffers)
        return hf_fail_for_memory(fault);
    /* Only a file that may be written to can be given attributes. */
    bool is_copied =
        (copy_owner(old, new_fd) || fail_to_keep("owner", fault)) &&
        (fchmod(new_fd, S_IWUSR | (old->st_mode & 0777)) == 0 || fail_to_keep("mode", fault)) &&
        (copy_all(old_fd, new_fd, buffers) || fail_to_keep("extended attributes", fault)) &&
        (fchmod(new_fd, old->st_mode & 07777) == 0 || fail_to_keep("mode", fault));
    free(buffers);
    return is_copied;
}
