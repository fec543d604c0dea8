#include "base/process.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <omp.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

extern char **environ;

stg_status stg_pipe(int ends[2], stg_error *error)
{
    if (pipe(ends) != 0)
        return STG_FAIL(error, "cannot make a pipe: %s", strerror(errno));
    fcntl(ends[0], F_SETFD, FD_CLOEXEC);
    fcntl(ends[1], F_SETFD, FD_CLOEXEC);
    return STG_OK;
}

/* Returns 0 or an errno. */
static int spawn(stg_process *process, pid_t group)
{
    const int streams[] = {process->input, process->output, process->errors};
    /* posix_spawnp changes no word, though its prototype does not say so. */
    char *const *words = NULL;
    memcpy(&words, &process->words, sizeof words);
    posix_spawn_file_actions_t files;
    posix_spawnattr_t attributes;
    int cause = posix_spawn_file_actions_init(&files);
    if (cause != 0)
        return cause;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, group > 0 ? POSIX_SPAWN_SETPGROUP : 0);
    posix_spawnattr_setpgroup(&attributes, group);
    for (int i = 2; i >= 0 && cause == 0; i--)
        if (streams[i] == STG_NO_INPUT)
            cause = posix_spawn_file_actions_addopen(&files, i, "/dev/null", O_RDWR, 0);
        else if (streams[i] != STG_INHERIT)
            cause = posix_spawn_file_actions_adddup2(&files, streams[i], i);
    if (cause == 0)
        cause =
            posix_spawnp(&process->child, process->words[0], &files, &attributes, words, environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&files);
    return cause;
}

/*
 * The watcher reads a pipe that closes when this process ends, and then applies the policy. It
 * leads a process group of its own, so that Ctrl-C does not end it first.
 */
static stg_status start_watcher(stg_process *process, stg_error *error)
{
    int ends[2];
    STG_PROPAGATE(stg_pipe(ends, error));
    process->watcher = fork();
    if (process->watcher == 0) {
        char nothing = 0;
        setpgid(0, 0);
        close(ends[1]);
        close(process->output);
        while (read(ends[0], &nothing, 1) < 0 && errno == EINTR) {
        }
        if (process->policy == STG_KILL_GROUP)
            kill(0, SIGKILL);
        else
            kill(process->child, SIGTERM);
        _exit(0);
    }
    close(ends[0]);
    process->lifeline = ends[1];
    if (process->watcher < 0)
        return STG_FAIL(error, "cannot start a process: %s", strerror(errno));
    setpgid(process->watcher, process->watcher);
    return STG_OK;
}

static void end_process(pid_t process)
{
    kill(process, SIGKILL);
    while (waitpid(process, NULL, 0) < 0 && errno == EINTR) {
    }
}

static void end_watcher(const stg_process *process)
{
    if (process->watcher > 0) {
        kill(-process->watcher, SIGKILL);
        end_process(process->watcher);
    }
    if (process->lifeline >= 0)
        close(process->lifeline);
}

static const char *advice(const char *program, int cause)
{
    if (cause == ENOEXEC)
        return "; a script needs a first line that starts with #!";
    if (cause == ENOENT && access(program, F_OK) == 0)
        return "; check the interpreter on its first line";
    return cause == ENOENT && strchr(program, ' ') ? "; it takes no arguments: wrap it in a script"
                                                   : "";
}

stg_status stg_process_start(stg_process *process, stg_error *error)
{
    stg_status status = STG_OK;
    const char *program = process->words[0];
    process->child = process->watcher = 0;
    process->lifeline = -1;
    if (process->policy == STG_KILL_GROUP)
        STG_TRY(start_watcher(process, error));
    const int cause = spawn(process, process->watcher);
    if (cause != 0)
        STG_TRY(STG_REFUSE(error, "cannot run '%s': %s%s", program, strerror(cause),
                           advice(program, cause)));
    if (process->policy == STG_TERMINATE)
        status = start_watcher(process, error);
done:
    if (status != STG_OK && process->child > 0)
        end_process(process->child);
    if (status != STG_OK)
        end_watcher(process);
    return status;
}

static stg_phrase await(pid_t child, int log, double seconds)
{
    const int waiting = isinf(seconds) ? 0 : WNOHANG;
    const double start = omp_get_wtime();
    int how = 0;
    for (pid_t ended; (ended = waitpid(child, &how, waiting)) != child;) {
        struct stat about;
        const double waited = omp_get_wtime() - start;
        const bool floods = fstat(log, &about) == 0 && about.st_size > STG_MAX_LOG_BYTES;
        if (ended < 0 && errno != EINTR)
            return stg_phrase_of("cannot be waited for: %s", strerror(errno));
        if (floods || waited > seconds) {
            end_process(child);
            return floods ? stg_phrase_of("printed more than %d bytes", STG_MAX_LOG_BYTES)
                          : stg_phrase_of("did not end within %.3g s", seconds);
        }
        /* Short pauses at first, so that a quick program's time is measured to a few per cent. */
        nanosleep(&(struct timespec){0, (long)(1e9 * fmin(5e-4 + waited / 50, 0.05))}, NULL);
    }
    if (WIFSIGNALED(how))
        return stg_phrase_of("was ended by signal %d (%s)", WTERMSIG(how),
                             strsignal(WTERMSIG(how)));
    return WEXITSTATUS(how) ? stg_phrase_of("exited with status %d", WEXITSTATUS(how))
                            : (stg_phrase){""};
}

stg_phrase stg_process_wait(stg_process *process, double seconds)
{
    const stg_phrase ending = await(process->child, process->output, seconds);
    end_watcher(process);
    return ending;
}
