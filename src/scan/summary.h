/* Sums up a job that has ended: the totals of its file, and the notices about it. */
#ifndef HF_SCAN_SUMMARY_H
#define HF_SCAN_SUMMARY_H

#include "scan/job.h"

/* Fills in the job's outcome, which takes over the job's fault. */
void hf_sum_up(hf_job *job);

#endif
