/* Runs a study's cases under GNU Parallel, into a results folder. */
#ifndef STG_VERIFY_STUDY_RUNNER_H
#define STG_VERIFY_STUDY_RUNNER_H

#include <stdint.h>

#include "verify/json.h"

typedef struct {
    const char *executable;   /* the stagger that runs the cases */
    const char *scripts;      /* the folder that holds run-study and run-case */
    const char *sshloginfile; /* NULL for this machine alone */
    int jobs;                 /* at once on each host; 0 for one a core */
    double time_limit;        /* seconds a case */
    int64_t memory_limit;     /* MiB a case; 0 for none */
    const json_t *seconds;    /* {NAME: seconds} of an earlier run, to order the cases; or NULL */
    void (*progress)(double fraction);
} stg_runner;

/*
 * Keeps the records in the folder that the same executable made from the same words and files, and
 * runs the other cases. A case that fails or crashes is no error here: the results say so.
 */
stg_status stg_study_run(const json_t *study, const stg_runner *runner, const char *folder,
                         stg_error *error);

#endif
