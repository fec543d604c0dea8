/* Folders: making, locking, listing and removing them. */
#ifndef STG_BASE_FOLDER_H
#define STG_BASE_FOLDER_H

#include "base/path.h"
#include "base/text.h"

/* As `mkdir -p`. */
stg_status stg_make_folders(const char *path, stg_error *error);
/* Makes the folder and refuses if it is locked. The lock ends with close(*lock) or the process. */
stg_status stg_folder_lock(const char *folder, int *lock, stg_error *error);
/* Makes a new folder, with an absolute path, in $TMPDIR or, if that is of no use, in /tmp. */
stg_status stg_folder_scratch(stg_path *folder, stg_error *error);
/* As `rm -rf`, so only for a folder that holds nothing of the user's. */
void stg_folder_remove(const char *path);
/* Makes the target's folder if need be. The copy is executable if the source is. */
stg_status stg_file_copy(const char *source, const char *target, stg_error *error);

/* The names in a folder that match a shell pattern, sorted by their bytes. */
stg_strings stg_folder_list(const char *folder, const char *pattern);

#endif
