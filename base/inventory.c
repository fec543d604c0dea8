#include "base/inventory.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/hash.h"
#include "base/path.h"

static const char list_name[] = ".stagger-files";
/* A line is 16 digits, a space and a name. */
enum { NAME_AT = 17, LINE_SIZE = NAME_AT + PATH_MAX };

bool stg_inventory_exists(const char *folder)
{
    return stg_is_file(stg_path_in(folder, list_name).text);
}

stg_status stg_inventory_add(const char *folder, const char *name, const char *path,
                             stg_error *error)
{
    const stg_path list = stg_path_in(folder, list_name);
    const uint64_t hash = stg_hash_file(STG_HASH_START, path);
    const stg_path target = stg_path_in(folder, name);
    if (stg_is_file(target.text) && stg_hash_file(STG_HASH_START, target.text) == hash &&
        stg_inventory_claim(folder, name, &(stg_error){""}) == STG_OK)
        return STG_OK;
    FILE *file = fopen(list.text, "ae");
    if (file)
        fprintf(file, "%s %s\n", stg_hash_digits(hash).text, name);
    return file && fclose(file) == 0
               ? STG_OK
               : STG_FAIL(error, "cannot write %s: %s", list.text, strerror(errno));
}

/* Reads on to the next line whose file is still ours, and has the name `wanted` if that is given.
 */
static bool next_own(FILE *list, const char *folder, const char *wanted, char line[LINE_SIZE])
{
    while (list && fgets(line, LINE_SIZE, list)) {
        const char *name = line + NAME_AT;
        line[strcspn(line, "\n")] = '\0';
        if (strlen(line) <= NAME_AT || *name == '/' || strstr(name, "../") ||
            (wanted && strcmp(name, wanted) != 0))
            continue;
        const stg_path path = stg_path_in(folder, name);
        const stg_digits hash = stg_hash_digits(stg_hash_file(STG_HASH_START, path.text));
        struct stat about;
        if (lstat(path.text, &about) == 0 && S_ISREG(about.st_mode) &&
            strncmp(line, hash.text, NAME_AT - 1) == 0)
            return true;
    }
    return false;
}

static FILE *open_list(const char *folder)
{
    return stg_inventory_exists(folder) ? fopen(stg_path_in(folder, list_name).text, "re") : NULL;
}

stg_status stg_inventory_claim(const char *folder, const char *name, stg_error *error)
{
    char line[LINE_SIZE];
    const stg_path path = stg_path_in(folder, name);
    if (!stg_exists(path.text))
        return STG_OK;
    FILE *list = open_list(folder);
    const bool ours = next_own(list, folder, name, line);
    if (list)
        fclose(list);
    return ours ? STG_OK : STG_REFUSE(error, STG_NOT_OURS, path.text);
}

stg_status stg_inventory_compact(const char *folder, stg_error *error)
{
    char line[LINE_SIZE];
    stg_output output;
    FILE *list = open_list(folder);
    if (!list)
        return STG_OK;
    const stg_status status = stg_output_open(&output, stg_path_in(folder, list_name).text, error);
    while (status == STG_OK && next_own(list, folder, NULL, line))
        fprintf(output.stream, "%s\n", line);
    fclose(list);
    return status == STG_OK ? stg_output_commit(&output, error) : status;
}

void stg_inventory_remove(const char *folder)
{
    char line[LINE_SIZE];
    FILE *list = open_list(folder);
    if (!list)
        return;
    while (next_own(list, folder, NULL, line)) {
        const stg_path path = stg_path_in(folder, line + NAME_AT);
        unlink(path.text);
        if (strchr(line, '/'))
            rmdir(stg_path_folder(path.text).text);
    }
    fclose(list);
    (void)stg_inventory_compact(folder, &(stg_error){""});
}

void stg_inventory_forget(const char *folder)
{
    unlink(stg_path_in(folder, list_name).text);
}
