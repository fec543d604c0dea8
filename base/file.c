#include "base/file.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/c_locale.h"
#include "base/path.h"
#include "base/text.h"

stg_status stg_file_open(const char *path, size_t limit, FILE **file, size_t *size,
                         stg_error *error)
{
    struct stat about;
    if (stat(path, &about) != 0)
        return STG_REFUSE(error, "cannot read %s: %s", path, strerror(errno));
    if (!S_ISREG(about.st_mode))
        return STG_REFUSE(error, "cannot read %s: it is not a regular file", path);
    *size = (size_t)about.st_size;
    if (*size > limit)
        return STG_REFUSE(error, "%s has %zu bytes; the limit is %zu", path, *size, limit);
    *file = fopen(path, "rb");
    return *file ? STG_OK : STG_REFUSE(error, "cannot read %s: %s", path, strerror(errno));
}

stg_status stg_file_read(const char *path, size_t limit, char **bytes, size_t *size,
                         stg_error *error)
{
    FILE *file = NULL;
    *bytes = NULL;
    STG_PROPAGATE(stg_file_open(path, limit, &file, size, error));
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

/* The open descriptor that a link such as /dev/fd/1 stands for, or -1. */
static int descriptor_of(const char *link)
{
    const char *slash = strrchr(link, '/');
    long long number = -1;
    struct stat named, held;
    const bool same = slash && stg_parse_integer(slash + 1, &number) && number <= INT_MAX &&
                      stat(link, &named) == 0 && fstat((int)number, &held) == 0 &&
                      named.st_dev == held.st_dev && named.st_ino == held.st_ino;
    return same ? (int)number : -1;
}

/* Follows links, to a file that need not exist or to an open descriptor. NULL sets errno. */
static char *follow_links(const char *path, int *descriptor)
{
    enum { MOST_LINKS = 40 };
    char *at = strdup(path);
    *descriptor = -1;
    for (int links = 0; at && links < MOST_LINKS; links++) {
        char target[PATH_MAX] = "";
        if (readlink(at, target, sizeof target - 1) < 0)
            return at;
        *descriptor = descriptor_of(at);
        if (*descriptor >= 0)
            return at;
        const char *slash = *target == '/' ? NULL : strrchr(at, '/');
        char *next = stg_format("%.*s%s", slash ? (int)(slash + 1 - at) : 0, at, target);
        free(at);
        at = next;
    }
    const int cause = at ? ELOOP : ENOMEM;
    free(at);
    errno = cause;
    return NULL;
}

static bool is_stream(const struct stat *about)
{
    return S_ISCHR(about->st_mode) || S_ISFIFO(about->st_mode);
}

/* `about` describes what is at the path, and is NULL if nothing is. NULL sets errno. */
static FILE *open_stream(stg_output *output, const char *path, const struct stat *about)
{
    int descriptor = -1;
    output->path = follow_links(path, &descriptor);
    if (!output->path)
        return NULL;
    /* Opening it anew would lose its place in a file to which the shell appends. */
    if (descriptor >= 0) {
        const int copy = dup(descriptor);
        FILE *stream = copy < 0 ? NULL : fdopen(copy, "wb");
        if (!stream && copy >= 0)
            close(copy);
        return stream;
    }
    if (about && is_stream(about))
        return fopen(path, "wb");
    output->temporary = stg_format("%s.%ld.part", output->path, (long)getpid());
    FILE *stream = output->temporary ? fopen(output->temporary, "wb") : NULL;
    if (stream && about)
        (void)fchmod(fileno(stream), about->st_mode & 0777);
    return stream;
}

stg_status stg_output_open(stg_output *output, const char *path, stg_error *error)
{
    struct stat about;
    *output = (stg_output){0};
    const bool exists = stat(path, &about) == 0;
    if (*path == '\0' || (exists && (S_ISDIR(about.st_mode) || S_ISBLK(about.st_mode))))
        return STG_REFUSE(error, "cannot write '%s': it is not a regular file", path);
    output->stream = open_stream(output, path, exists ? &about : NULL);
    if (!output->stream) {
        stg_error_set(error, "cannot write %s: %s", path, strerror(errno));
        stg_output_discard(output);
        return STG_BAD_INPUT;
    }
    output->locale_before = stg_c_locale_enter();
    return STG_OK;
}

stg_status stg_output_commit(stg_output *output, stg_error *error)
{
    const bool written = !ferror(output->stream);
    const bool closed = fclose(output->stream) == 0;
    output->stream = NULL;
    stg_status status = STG_OK;
    if (!written || !closed || (output->temporary && rename(output->temporary, output->path) != 0))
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
    stg_c_locale_leave(&output->locale_before);
    *output = (stg_output){0};
}

stg_status stg_output_probe(const char *path, stg_error *error)
{
    /* Opening and closing a pipe would tell its reader that all has been written. */
    struct stat about;
    if (stat(path, &about) == 0 && is_stream(&about) && access(path, W_OK) == 0)
        return STG_OK;
    stg_output output;
    const stg_status status = stg_output_open(&output, path, error);
    stg_output_discard(&output);
    return status;
}

bool stg_file_opens_with(const char *path, const char *text)
{
    char start[4096] = "";
    FILE *file = stg_is_file(path) ? fopen(path, "rb") : NULL;
    if (!file)
        return false;
    start[fread(start, 1, sizeof start - 1, file)] = '\0';
    fclose(file);
    return strstr(start, text) != NULL;
}
