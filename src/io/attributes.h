/* What a file has besides its bytes. */
#ifndef HF_IO_ATTRIBUTES_H
#define HF_IO_ATTRIBUTES_H

#include <sys/stat.h>

#include "io/fault.h"

/* Gives a new file the owner, the extended attributes and the mode of an old one. Writing would
 * undo some of that, so it comes last. */
bool hf_copy_attributes(int old_fd, const struct stat *old, int new_fd, hf_fault *fault);

#endif
