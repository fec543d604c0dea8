/* Files are read whole, within a limit, and written under a temporary name, then renamed. */
#ifndef STG_BASE_FILE_H
#define STG_BASE_FILE_H

#include <locale.h>
#include <stdbool.h>
#include <stdio.h>

#include "base/error.h"

/* Opens a regular file of at most `limit` bytes. */
stg_status stg_file_open(const char *path, size_t limit, FILE **file, size_t *size,
                         stg_error *error);
/* The caller frees *bytes, which ends with an extra NUL. */
stg_status stg_file_read(const char *path, size_t limit, char **bytes, size_t *size,
                         stg_error *error);

/*
 * A symbolic link is followed, and stays. A device or a pipe is written directly, and has no
 * `temporary`. While an output is open, the thread that opened it writes numbers with a point.
 */
typedef struct {
    FILE *stream;
    char *path, *temporary;
    locale_t locale_before;
} stg_output;

stg_status stg_output_open(stg_output *output, const char *path, stg_error *error);
/* Puts the file in place if every write succeeded. Either way the output is closed. */
stg_status stg_output_commit(stg_output *output, stg_error *error);
/* Leaves the path as it was. Does nothing to an output that is closed or all zeros. */
void stg_output_discard(stg_output *output);
/* Tells before long work whether its result could be written to this path. */
stg_status stg_output_probe(const char *path, stg_error *error);

/* True if the first 4 KiB of a regular file hold this text. */
bool stg_file_opens_with(const char *path, const char *text);

#endif
