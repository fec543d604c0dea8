/* A record's command as a reader can paste it. */
#ifndef STG_REPORTS_SHELL_H
#define STG_REPORTS_SHELL_H

#include "base/path.h"

/* All zeros is a `stagger` on the PATH. */
typedef struct {
    stg_path program;  /* absolute, or else within the checkout */
    stg_path checkout; /* where commands are pasted, or "" for anywhere */
} stg_shell;

/*
 * `command` starts with the word "stagger". `folder` is the absolute path in which it finds its
 * files, or "" if it reads none. The caller frees the line, which is NULL if memory ran out.
 */
char *stg_shell_command(const stg_shell *shell, const char *command, const char *folder);

#endif
