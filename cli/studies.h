/* Running a study from a command. */
#ifndef STG_CLI_STUDIES_H
#define STG_CLI_STUDIES_H

#include "cli/cli.h"

/* --jobs, --time-limit, --memory-limit, --sshloginfile, --slurm */
extern const stg_option cli_runner_options[];

/* --detail, and the words that it chooses for cases whose records will be drawn. */
extern const stg_option cli_plot_data_options[];
stg_status cli_plot_data_words(const cli_arguments *arguments, const char *usual,
                               const char *const **words, stg_error *error);

/* All but `study` may be left zero. */
typedef struct {
    const char *study;      /* a shipped study's name, or a path */
    const char *executable; /* another stagger to run the cases */
    /* Words such as "--nudge", "3", then NULL. Each option goes to the cases that take it. */
    const char *const *extra;
    const char *fresh;     /* text, such as a date, from which `fresh` cases draw their seeds */
    const json_t *seconds; /* {NAME: seconds} of an earlier run, to start the longest first */
} cli_study_request;

/* Reads the study and refuses, with the file and line, a case that could not start. */
stg_status cli_read_study(const cli_study_request *request, json_t **study, stg_error *error);

/* Refuses what cli_run_study would, without making any file. */
stg_status cli_check_study(const cli_arguments *arguments, const cli_study_request *request,
                           stg_error *error);

/*
 * Reads the study, runs or resumes it in `folder` with the runner's options among `arguments`, and
 * loads the results (verify/study/results.h). Failed cases do not make it fail.
 */
stg_status cli_run_study(const cli_arguments *arguments, const cli_study_request *request,
                         const char *folder, json_t **results, stg_error *error);

#endif
