/* What the runner works out before it starts: what is left to do, in what order, with what. */
#ifndef STG_VERIFY_STUDY_PLAN_H
#define STG_VERIFY_STUDY_PLAN_H

#include <stdbool.h>
#include <stdint.h>

#include "base/json.h"
#include "base/text.h"

typedef struct {
    const char *executable;   /* the stagger that runs the cases */
    const char *scripts;      /* the folder that holds run-study and run-case */
    const char *sshloginfile; /* NULL for this machine alone */
    bool slurm;               /* each case is a step of the Slurm job that this process is in */
    int jobs;                 /* at once on each host; 0 for one a core */
    double time_limit;        /* seconds a case */
    int64_t memory_limit;     /* MiB a case; 0 for none */
    const json_t *seconds;    /* {NAME: seconds} of an earlier run, to order the cases; or NULL */
    void (*progress)(double fraction);
} stg_runner;

/* A case's file name, less ".json": readable, and different for names that differ at all. */
stg_phrase stg_record_stem(const char *name);

/*
 * The manifest of the study in `folder`, where a case that is still to run has the key "missing".
 * Records that the folder's manifest lists and that cannot be kept are removed.
 */
stg_status stg_plan_manifest(const json_t *study, const char *executable, const char *folder,
                             json_t **manifest, stg_error *error);

/* Copies the programs, and the cases' files if other hosts need them, into the folder `bundle`. */
stg_status stg_plan_bundle(const json_t *study, const stg_runner *runner, const char *bundle,
                           stg_error *error);

/* Writes the arguments of run-case for each case that is still to run, the longest first. */
stg_status stg_plan_jobs(const json_t *study, const json_t *manifest, const stg_runner *runner,
                         const char *path, stg_error *error);

#endif
