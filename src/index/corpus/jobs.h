/* Runs numbered jobs on a builder's threads. */
#ifndef HF_INDEX_CORPUS_JOBS_H
#define HF_INDEX_CORPUS_JOBS_H

#include "index/file/method.h"

/* Its memory is its own, and is freed after it. A failure that it leaves there fails the build. */
typedef void hf_job(void *context, size_t number, hf_memory *memory);

/* No further job is begun once the build has failed. */
void hf_run_jobs(hf_index_builder *builder, size_t count, hf_job *job, void *context);

#endif
