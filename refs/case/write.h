/* The case file of a catalogue problem, for a user to start from. */
#ifndef STG_REFS_CASE_WRITE_H
#define STG_REFS_CASE_WRITE_H

#include <stdio.h>

#include "refs/facts.h"

/* The catalogue's own text, or the states of a tube. Refuses any other problem. */
stg_status stg_case_write(const stg_problem *problem, FILE *stream, stg_error *error);

#endif
