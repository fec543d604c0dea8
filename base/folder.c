#include "base/folder.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <ftw.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "base/file.h"
#include "base/text.h"

stg_status stg_make_folders(const char *path, stg_error *error)
{
    char *partial = stg_format("%s/", path);
    STG_PROPAGATE(STG_ALLOCATED(partial, error));
    int cause = 0; /* of the first failure, from which the later ones follow */
    for (char *slash = strchr(partial + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        if (!stg_exists(partial) && mkdir(partial, 0777) != 0 && cause == 0)
            cause = errno;
        *slash = '/';
    }
    free(partial);
    struct stat about;
    if (stat(path, &about) != 0 || !S_ISDIR(about.st_mode))
        return STG_REFUSE(error, "cannot make the folder '%s': %s", path,
                          strerror(cause ? cause : EEXIST));
    return STG_OK;
}

stg_status stg_folder_lock(const char *folder, int *lock, stg_error *error)
{
    *lock = -1;
    STG_PROPAGATE(stg_make_folders(folder, error));
    if (access(folder, W_OK) != 0)
        return STG_REFUSE(error, "cannot write in %s: %s", folder, strerror(errno));
    const int descriptor = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (descriptor < 0)
        return STG_REFUSE(error, "cannot open %s: %s", folder, strerror(errno));
    /* A run that was just killed takes a moment to let go. */
    for (int tries = 0; flock(descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;) {
        if (++tries == 20) {
            close(descriptor);
            return STG_REFUSE(error, "another run is at work in %s", folder);
        }
        nanosleep(&(struct timespec){.tv_nsec = 25000000}, NULL);
    }
    *lock = descriptor;
    return STG_OK;
}

stg_status stg_folder_scratch(stg_path *folder, stg_error *error)
{
    const char *const parents[] = {getenv("TMPDIR"), "/tmp"};
    for (size_t i = 0; i < sizeof parents / sizeof *parents; i++) {
        stg_path absolute;
        if (!parents[i] || !realpath(parents[i], absolute.text))
            continue;
        *folder = stg_path_in(absolute.text, "stagger-XXXXXX");
        if (mkdtemp(folder->text))
            return STG_OK;
    }
    folder->text[0] = '\0';
    return STG_REFUSE(error, "cannot make a folder in $TMPDIR or /tmp: %s", strerror(errno));
}

static int remove_entry(const char *path, const struct stat *about, int kind, struct FTW *place)
{
    (void)about, (void)kind, (void)place;
    remove(path);
    return 0;
}

void stg_folder_remove(const char *path)
{
    nftw(path, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}

stg_status stg_file_copy(const char *source, const char *target, stg_error *error)
{
    stg_status status = STG_OK;
    stg_output output = {0};
    struct stat about;
    char block[1 << 14];
    FILE *file = fopen(source, "rb");
    if (!file || fstat(fileno(file), &about) != 0)
        STG_TRY(STG_REFUSE(error, "cannot read %s: %s", source, strerror(errno)));
    STG_TRY(stg_make_folders(stg_path_folder(target).text, error));
    STG_TRY(stg_output_open(&output, target, error));
    fchmod(fileno(output.stream), about.st_mode & 0777);
    for (size_t size; (size = fread(block, 1, sizeof block, file)) > 0;)
        fwrite(block, 1, size, output.stream);
    if (ferror(file))
        STG_TRY(STG_REFUSE(error, "cannot read %s to its end", source));
    status = stg_output_commit(&output, error);
done:
    stg_output_discard(&output);
    if (file)
        fclose(file);
    return status;
}

static int by_bytes(const struct dirent **a, const struct dirent **b)
{
    return strcmp((*a)->d_name, (*b)->d_name);
}

stg_strings stg_folder_list(const char *folder, const char *pattern)
{
    struct dirent **entries = NULL;
    const int count = scandir(folder, &entries, NULL, by_bytes);
    stg_strings listing = {0};
    for (int i = 0; i < count; i++) {
        if (fnmatch(pattern, entries[i]->d_name, FNM_PERIOD) == 0)
            stg_strings_add(&listing, "%s", entries[i]->d_name);
        free(entries[i]);
    }
    free(entries);
    return listing;
}
