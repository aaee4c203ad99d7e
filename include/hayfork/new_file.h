/* Writing a file in one step, in libhayfork-scan. It suits a saved set or an index:
 *
 *     hf_new_file *file;
 *     if (hf_new_file_begin("names.set", &file) == HF_OK) {
 *         hf_save(matcher, hf_new_file_write, file);
 *         status = hf_new_file_finish(file);
 *     }
 *
 * The new file takes the old one's place, and its mode, only when it is whole and on the disk. A
 * pipe or a device is written to instead. With HF_ERROR_IO, errno tells the cause. */
#ifndef HAYFORK_NEW_FILE_H
#define HAYFORK_NEW_FILE_H

#include <hayfork.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct hf_new_file hf_new_file;

/* On failure *out is null. Otherwise it must be finished or cancelled, and either frees it. */
HF_API hf_status hf_new_file_begin(const char *path, hf_new_file **out);

/* An hf_writer. A failure is kept for hf_new_file_finish to report. */
HF_API int hf_new_file_write(const void *data, size_t n, void *file);

/* For writing by other means. Do not close it. */
HF_API int hf_new_file_descriptor(const hf_new_file *file);

HF_API hf_status hf_new_file_finish(hf_new_file *file);

/* Leaves the old file as it was. Accepts null. */
HF_API void hf_new_file_cancel(hf_new_file *file);

#ifdef __cplusplus
}
#endif

#endif
