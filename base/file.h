/* Files are read whole, within a limit, and written under a temporary name, then renamed. */
#ifndef STG_BASE_FILE_H
#define STG_BASE_FILE_H

#include <stdio.h>

#include "base/error.h"

/* The caller frees *bytes, which ends with an extra NUL. */
stg_status stg_file_read(const char *path, size_t limit, char **bytes, size_t *size,
                         stg_error *error);

typedef struct {
    FILE *stream;
    char *path, *temporary;
} stg_output;

stg_status stg_output_open(stg_output *output, const char *path, stg_error *error);
/* Puts the file in place if every write succeeded. Either way the output is closed. */
stg_status stg_output_commit(stg_output *output, stg_error *error);
/* Leaves the path as it was. Does nothing to an output that is closed or all zeros. */
void stg_output_discard(stg_output *output);
/* Tells before long work whether its result could be written to this path. */
stg_status stg_output_probe(const char *path, stg_error *error);

/* As `mkdir -p`. */
stg_status stg_make_folders(const char *path, stg_error *error);

#endif
