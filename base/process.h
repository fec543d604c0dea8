/* Runs other programs, with no shell. */
#ifndef STG_BASE_PROCESS_H
#define STG_BASE_PROCESS_H

#include <sys/types.h>

#include "base/text.h"

enum { STG_MAX_LOG_BYTES = 1 << 28, STG_INHERIT = -1, STG_NO_INPUT = -2 };

/* What becomes of a program if this process ends first, in whatever way. */
typedef enum {
    STG_LEAVE_RUNNING,
    STG_TERMINATE, /* it gets SIGTERM, and can clean up */
    STG_KILL_GROUP /* it is killed, with all that it started; they are also killed when it ends */
} stg_orphan_policy;

typedef struct {
    const char *const *words;  /* the program, which is sought on the PATH, its arguments, NULL */
    int input, output, errors; /* descriptors, or STG_INHERIT or STG_NO_INPUT */
    stg_orphan_policy policy;
    pid_t child, watcher;
    int lifeline;
} stg_process;

/* Takes the fields up to `policy`. Refuses a program that cannot be started. */
stg_status stg_process_start(stg_process *process, stg_error *error);
/*
 * Waits for its end, and kills it after `seconds`, which may be infinite, or when its output passes
 * STG_MAX_LOG_BYTES. Returns "" if it exited with 0, and otherwise says how it ended.
 */
stg_phrase stg_process_wait(stg_process *process, double seconds);
/* A pipe that no program inherits unless it is given as one of its streams. */
stg_status stg_pipe(int ends[2], stg_error *error);

#endif
