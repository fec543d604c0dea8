/* What `compare` and `baseline` learn by running cases again. */
#ifndef STG_CLI_RERUNS_H
#define STG_CLI_RERUNS_H

#include "cli/cli.h"

/* Gives `spreads` to these cases of a summary, by nudged reruns with `program` or this stagger. */
stg_status cli_measure_rounding(const cli_arguments *arguments, const json_t *cases,
                                const char *program, stg_error *error);

/* The summary's first break (verify/compare/diagnosis.h), with the `smallest` that shows it. */
json_t *cli_diagnose(const json_t *summary);

#endif
