/*
 * Which files of a folder stagger wrote. The folder's .stagger-files lists their hashes and names.
 * A file is ours while its bytes have that hash, so one that the user has edited or replaced is
 * not.
 */
#ifndef STG_BASE_INVENTORY_H
#define STG_BASE_INVENTORY_H

#include "base/file.h"

#define STG_NOT_OURS \
    "%s was not written by stagger, or was changed since; move it, or choose another folder"

bool stg_inventory_exists(const char *folder);
/* Lists `name` as ours, with the bytes that are now at `path`. Threads may call it at once. */
stg_status stg_inventory_add(const char *folder, const char *name, const char *path,
                             stg_error *error);
/* Refuses if something is at `name` that is not ours. */
stg_status stg_inventory_claim(const char *folder, const char *name, stg_error *error);
/* Drops the entries of files that are gone or changed. */
stg_status stg_inventory_compact(const char *folder, stg_error *error);
/* Removes the files that are ours, and the folders that this empties. */
void stg_inventory_remove(const char *folder);
/* Removes the list itself, from a folder that will not be written again. */
void stg_inventory_forget(const char *folder);

#endif
