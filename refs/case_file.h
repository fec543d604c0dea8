/* A user's own problem, in the INI format of docs/problems.md. */
#ifndef STG_REFS_CASE_FILE_H
#define STG_REFS_CASE_FILE_H

#include "refs/flow.h"

/* The description borrows `path` as its name. */
stg_status stg_case_file_read(const char *path, stg_description *description, stg_error *error);

#endif
