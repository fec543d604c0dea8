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
        /* The SVG terminal would read &#x and \U+ as escapes: a word joiner parts them. */
        if (strncmp(text, "&#", 2) == 0 || *text == '\\')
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

static stg_status append_script(FILE *input, const stg_site *site, const char *script,
                                stg_error *error)
{
    char *text = NULL;
    STG_PROPAGATE(stg_site_template(site, script, &text, error));
    fputs(text, input);
    free(text);
    return STG_OK;
}

/* gnuplot exits with 0 even if it could not write. */
static bool is_whole(FILE *svg)
{
    char tail[16] = "";
    return fseek(svg, 1 - (long)sizeof tail, SEEK_END) == 0 &&
           fread(tail, 1, sizeof tail - 1, svg) > 0 && strstr(tail, "</svg>");
}

static stg_status explain_failure(FILE *messages, stg_error *error)
{
    char line[256] = "";
    char last[sizeof line] = "no whole picture came out";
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
    char *const arguments[] = {program, ignore_start_up_files, NULL};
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
    while (waitpid(child, &outcome, 0) < 0 && errno == EINTR)
        continue;
    if (outcome != 0 || !is_whole(streams[STDOUT_FILENO]))
        return explain_failure(streams[STDERR_FILENO], error);
    return STG_OK;
}

static stg_status store(FILE *svg, const stg_site *site, const char *name, stg_error *error)
{
    stg_output output;
    char block[BUFSIZ];
    STG_PROPAGATE(stg_site_open(site, name, &output, error));
    rewind(svg);
    for (size_t size; (size = fread(block, 1, sizeof block, svg)) > 0;)
        fwrite(block, 1, size, output.stream);
    return stg_output_commit(&output, error);
}

stg_status stg_gnuplot_run(const stg_site *site, const char *script, stg_gnuplot_data *data,
                           const void *subject, const char *name, stg_error *error)
{
    stg_status status = STG_OK;
    FILE *streams[STREAMS] = {0};
    for (int i = 0; i < STREAMS; i++) {
        streams[i] = tmpfile();
        if (!streams[i])
            STG_TRY(STG_FAIL(error, "cannot make a temporary file: %s", strerror(errno)));
    }
    FILE *input = streams[STDIN_FILENO];
    STG_TRY(append_script(input, site, "style.gp", error));
    data(input, subject);
    STG_TRY(append_script(input, site, script, error));
    if (fflush(input) != 0 || ferror(input))
        STG_TRY(STG_FAIL(error, "cannot write a temporary file: %s", strerror(errno)));
    rewind(input);
    STG_TRY(spawn(streams, error));
    status = store(streams[STDOUT_FILENO], site, name, error);
done:
    for (int i = 0; i < STREAMS; i++)
        if (streams[i])
            fclose(streams[i]);
    if (status != STG_OK)
        stg_error_prefix(error, "%s", name);
    return status;
}
