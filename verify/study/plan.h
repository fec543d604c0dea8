/* What the runner works out before it starts: what is left to do, in what order, with what. */
#ifndef STG_VERIFY_STUDY_PLAN_H
#define STG_VERIFY_STUDY_PLAN_H

#include "verify/study/runner.h"

/* A hash of the executable and its siblings of other precisions, which tells builds apart. */
typedef struct {
    char text[17];
} stg_fingerprint;
stg_fingerprint stg_plan_fingerprint(const char *executable);

/*
 * The manifest of the study in `folder`, where a case that is still to run has the key "missing".
 * Records that the folder's manifest lists and that cannot be kept are removed.
 */
stg_status stg_plan_manifest(const json_t *study, const char *executable, const char *folder,
                             json_t **manifest, stg_error *error);

/* Copies the programs, and the cases' files if other hosts need them, into the folder `kit`. */
stg_status stg_plan_kit(const json_t *study, const stg_runner *runner, const char *kit,
                        stg_error *error);

/* Writes the arguments of run-case for each case that is still to run, the longest first. */
stg_status stg_plan_jobs(const json_t *study, const json_t *manifest, const stg_runner *runner,
                         const char *path, stg_error *error);

#endif
