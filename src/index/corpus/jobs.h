/* Runs numbered jobs on a builder's threads. */
#ifndef HF_INDEX_CORPUS_JOBS_H
#define HF_INDEX_CORPUS_JOBS_H

#include "index/file/method.h"

/* Its memory is its own, and is freed after it. A failure that it leaves there fails the build. */
/* A thread gives all its jobs the same room, as fresh pages would take a tenth of a build's time.
 */
typedef void hf_job(void *context, size_t number, uint8_t *room, hf_memory *memory);

/* No further job is begun once the build has failed. */
void hf_run_jobs(hf_index_builder *builder, size_t count, uint64_t room_size, hf_job *job,
                 void *context);

#endif
