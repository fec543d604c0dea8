#include "base/file.h"

#include <errno.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/text.h"

stg_status stg_file_read(const char *path, size_t limit, char **bytes, size_t *size,
                         stg_error *error)
{
    struct stat about;
    *bytes = NULL;
    if (stat(path, &about) != 0)
        return STG_REFUSE(error, "cannot read %s: %s", path, strerror(errno));
    if (!S_ISREG(about.st_mode))
        return STG_REFUSE(error, "cannot read %s: it is not a regular file", path);
    *size = (size_t)about.st_size;
    if (*size > limit)
        return STG_REFUSE(error, "%s has %zu bytes; the limit is %zu", path, *size, limit);
    FILE *file = fopen(path, "rb");
    if (!file)
        return STG_REFUSE(error, "cannot read %s: %s", path, strerror(errno));

    char *read = calloc(*size + 1, 1);
    stg_status status = STG_ALLOCATED(read, error);
    if (read && fread(read, 1, *size, file) != *size)
        status = STG_REFUSE(error, "cannot read %s to its end", path);
    fclose(file);
    if (status == STG_OK)
        *bytes = read;
    else
        free(read);
    return status;
}

stg_status stg_output_open(stg_output *output, const char *path, stg_error *error)
{
    stg_status status = STG_OK;
    struct stat about;
    *output = (stg_output){0};
    /* Renaming would replace a device such as /dev/null by a file. */
    if (*path == '\0' || (stat(path, &about) == 0 && !S_ISREG(about.st_mode)))
        return STG_REFUSE(error, "cannot write '%s': it is not a regular file", path);
    output->path = strdup(path);
    output->temporary = stg_format("%s.%ld.part", path, (long)getpid());
    STG_TRY(STG_ALLOCATED(output->path && output->temporary, error));
    output->stream = fopen(output->temporary, "wb");
    if (!output->stream)
        status = STG_REFUSE(error, "cannot write %s: %s", path, strerror(errno));
done:
    if (status != STG_OK)
        stg_output_discard(output);
    return status;
}

stg_status stg_output_commit(stg_output *output, stg_error *error)
{
    const bool written = !ferror(output->stream);
    const bool closed = fclose(output->stream) == 0;
    output->stream = NULL;
    stg_status status = STG_OK;
    if (!written || !closed || rename(output->temporary, output->path) != 0)
        status = STG_FAIL(error, "cannot write %s: %s", output->path, strerror(errno));
    stg_output_discard(output);
    return status;
}

void stg_output_discard(stg_output *output)
{
    if (output->stream)
        fclose(output->stream);
    if (output->temporary)
        unlink(output->temporary);
    free(output->path);
    free(output->temporary);
    *output = (stg_output){0};
}

stg_status stg_output_probe(const char *path, stg_error *error)
{
    stg_output output;
    const stg_status status = stg_output_open(&output, path, error);
    stg_output_discard(&output);
    return status;
}

stg_status stg_make_folders(const char *path, stg_error *error)
{
    char *partial = stg_format("%s/", path);
    STG_PROPAGATE(STG_ALLOCATED(partial, error));
    int cause = ENOENT;
    for (char *slash = strchr(partial + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        if (mkdir(partial, 0777) != 0)
            cause = errno;
        *slash = '/';
    }
    free(partial);
    struct stat about;
    if (stat(path, &about) != 0 || !S_ISDIR(about.st_mode))
        return STG_REFUSE(error, "cannot make the folder '%s': %s", path, strerror(cause));
    return STG_OK;
}
