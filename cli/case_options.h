/* The options that describe a case, shared by the commands that need some or all of them. */
#ifndef STG_CLI_CASE_OPTIONS_H
#define STG_CLI_CASE_OPTIONS_H

#include "cli/cli.h"
#include "verify/case/case.h"

/* --problem, --left, --right, --x0, --gamma, --time */
extern const cli_option cli_problem_options[];
/* --mesh, --cells, --shape, --seed, --jitter, --subdivide */
extern const cli_option cli_mesh_options[];
/* --scheme, --viscosity, --source, --threads */
extern const cli_option cli_scheme_options[];
/* --cfl, --dt, --steps, --precision, --nudge, --plot-data */
extern const cli_option cli_stepping_options[];
/* --from, --save, --vtk */
extern const cli_option cli_file_options[];

/* Starts from the defaults and reads whichever of the options above were given. */
stg_status cli_read_case(const cli_arguments *arguments, stg_case *spec, stg_error *error);

/* Its part for the problem alone. */
stg_status cli_read_problem(const cli_arguments *arguments, stg_problem_request *problem,
                            stg_error *error);

#endif
