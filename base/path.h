/* Paths, held by value. */
#ifndef STG_BASE_PATH_H
#define STG_BASE_PATH_H

#include <limits.h>
#include <stdbool.h>

typedef struct {
    char text[PATH_MAX];
} stg_path;

/* "folder/name", or `name` if that is absolute. Empty if too long, so that every use fails. */
stg_path stg_path_in(const char *folder, const char *name);
stg_path stg_path_folder(const char *path);
bool stg_is_file(const char *path);
/* True for a file, a folder or a link, even one that leads nowhere. */
bool stg_exists(const char *path);

#endif
