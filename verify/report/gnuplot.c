#include "verify/report/gnuplot.h"

#include <ctype.h>
#include <errno.h>
#include <spawn.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

enum { STREAMS = 3, LONGEST_TEXT = 72 };

void stg_gnuplot_string(FILE *input, const char *text)
{
    fputc('"', input);
    for (int characters = 0; text && *text; characters++) {
        const int length = stg_printable_length(text);
        if (characters == LONGEST_TEXT) {
            fputs("…", input);
            break;
        }
        /* In octal, quotes, backquotes and @ mean nothing. After \0 gnuplot reads 3 digits. */
        if (length == 1 && !isalnum((unsigned char)*text) && *text != ' ')
            fprintf(input, "\\%04o", (unsigned)*text);
        else if (length > 0)
            fwrite(text, 1, (size_t)length, input);
        else
            fputc('?', input);
        /* A word joiner parts &#x and \U+, which are escapes to gnuplot, and XML's ]]>. */
        if (strncmp(text, "&#", 2) == 0 || strncmp(text, "]>", 2) == 0 || *text == '\\')
            fputs("\u2060", input);
        text += length > 0 ? length : 1;
    }
    fputc('"', input);
}

void stg_gnuplot_assign(FILE *input, const char *variable, const char *text)
{
    fprintf(input, "%s = ", variable);
    stg_gnuplot_string(input, text);
    fputc('\n', input);
}

static stg_status write_input(FILE *input, const stg_site *site, const stg_gnuplot_job *job,
                              stg_error *error)
{
    stg_status status = STG_OK;
    char *style = NULL;
    char *script = NULL;
    STG_TRY(stg_site_template(site, "style.gp", &style, error));
    STG_TRY(stg_site_template(site, job->script, &script, error));
    for (int i = 0; i < job->count; i++) {
        fputs(style, input);
        job->write(input, job->subject, i);
        fputs(script, input);
    }
    if (fflush(input) != 0 || ferror(input) || fseek(input, 0, SEEK_SET) != 0)
        status = STG_FAIL(error, "cannot write a temporary file: %s", strerror(errno));
done:
    free(style);
    free(script);
    return status;
}

static stg_status explain_failure(FILE *messages, stg_error *error)
{
    char line[256] = "";
    char last[sizeof line] = "it gave no reason";
    rewind(messages);
    while (fgets(line, sizeof line, messages))
        if (line[strspn(line, " \t\n")] != '\0')
            snprintf(last, sizeof last, "%s", line + strspn(line, " \t"));
    return STG_FAIL(error, "gnuplot failed: %.*s", (int)strcspn(last, "\n"), last);
}

/* The streams become gnuplot's stdin, stdout and stderr. Being files, they cannot block it. */
static stg_status spawn(FILE *const streams[STREAMS], stg_error *error)
{
    char program[] = "gnuplot";
    char ignore_start_up_files[] = "--default-settings";
    /* Unless it is named as a script, gnuplot reads its stdin one byte at a time. */
    char script[] = "/dev/stdin";
    char *const arguments[] = {program, ignore_start_up_files, script, NULL};
    posix_spawn_file_actions_t actions;
    STG_PROPAGATE(STG_ALLOCATED(posix_spawn_file_actions_init(&actions) == 0, error));
    int cause = 0;
    for (int i = 0; i < STREAMS && cause == 0; i++)
        cause = posix_spawn_file_actions_adddup2(&actions, fileno(streams[i]), i);
    pid_t child = 0;
    if (cause == 0)
        cause = posix_spawnp(&child, program, &actions, NULL, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    if (cause != 0)
        return STG_FAIL(error, "cannot start gnuplot: %s", strerror(cause));
    int outcome = -1;
    pid_t ended = 0;
    do {
        ended = waitpid(child, &outcome, 0);
    } while (ended < 0 && errno == EINTR);
    return outcome == 0 ? STG_OK : explain_failure(streams[STDERR_FILENO], error);
}

/* Takes the next picture. Its end is looked for, as gnuplot exits with 0 on a full disk too. */
static stg_status store(FILE *pictures, const stg_site *site, const char *name, stg_error *error)
{
    stg_output output;
    char *line = NULL;
    size_t capacity = 0;
    bool begun = false;
    bool whole = false;
    STG_PROPAGATE(stg_site_open(site, name, &output, error));
    while (!whole && getline(&line, &capacity, pictures) > 0) {
        begun = begun || *line != '\n';
        whole = strstr(line, "</svg>");
        fputs(begun ? line : "", output.stream);
    }
    free(line);
    if (whole)
        return stg_output_commit(&output, error);
    stg_output_discard(&output);
    return STG_FAIL(error, "gnuplot gave no whole picture");
}

stg_status stg_gnuplot_run(const stg_site *site, const stg_gnuplot_job *job, stg_error *error)
{
    stg_status status = STG_OK;
    FILE *streams[STREAMS] = {0};
    if (job->count == 0)
        return STG_OK;
    for (int i = 0; i < STREAMS; i++) {
        streams[i] = tmpfile();
        if (!streams[i])
            STG_TRY(STG_FAIL(error, "cannot make a temporary file: %s", strerror(errno)));
    }
    STG_TRY(write_input(streams[STDIN_FILENO], site, job, error));
    STG_TRY(spawn(streams, error));
    rewind(streams[STDOUT_FILENO]);
    for (int i = 0; i < job->count; i++)
        STG_TRY(store(streams[STDOUT_FILENO], site, job->names[i], error));
done:
    for (int i = 0; i < STREAMS; i++)
        if (streams[i])
            fclose(streams[i]);
    if (status != STG_OK)
        stg_error_prefix(error, "%s%s", job->names[0], job->count > 1 ? " and others" : "");
    return status;
}
