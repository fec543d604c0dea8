#include "reports/draw/gnuplot.h"

#include <ctype.h>
#include <errno.h>
#include <expat.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/c_locale.h"
#include "base/process.h"
#include "reports/draw/fill.h"

enum { STREAMS = 3, LONGEST_TEXT = 72 };

void stg_gnuplot_assign(FILE *input, const char *variable, const char *text)
{
    fprintf(input, "%s = \"", variable);
    for (int characters = 0; text && *text && characters < LONGEST_TEXT; characters++) {
        const stg_character next = stg_first_character(text);
        /*
         * In octal, quotes, backquotes and @ mean nothing. Versions of gnuplot read three digits or
         * four, so the string ends after three, and the rest is joined to it.
         */
        if (!next.code)
            fputc('?', input);
        else if (next.bytes == 1 && !isalnum((unsigned char)*text) && *text != ' ')
            fprintf(input, "\\%03o\".\"", next.code);
        else
            fwrite(text, 1, (size_t)next.bytes, input);
        /* A word joiner parts &#x and \U+, which are escapes to gnuplot, and XML's ]]>. */
        if (strncmp(text, "&#", 2) == 0 || strncmp(text, "]>", 2) == 0 || *text == '\\')
            fputs("\u2060", input);
        text += next.bytes;
    }
    fputs(text && *text ? "…\"\n" : "\"\n", input);
}

static stg_status open_temporary(FILE **file, stg_error *error)
{
    *file = *file ? *file : tmpfile();
    return *file ? STG_OK : STG_FAIL(error, "cannot make a temporary file: %s", strerror(errno));
}

void stg_batch_add(stg_batch *batch, const char *script,
                   void (*write)(FILE *input, const void *subject), const void *subject)
{
    STG_IN_C_LOCALE;
    stg_status status = STG_OK;
    char *style = NULL, *text = NULL;
    STG_TRY(batch->status);
    STG_TRY(open_temporary(&batch->input, &batch->error));
    STG_TRY(stg_site_template(&batch->site, "style.gp", &style, &batch->error));
    STG_TRY(stg_site_template(&batch->site, script, &text, &batch->error));
    fputs(style, batch->input);
    write(batch->input, subject);
    fputs(text, batch->input);
    batch->count++;
done:
    batch->status = status;
    free(style);
    free(text);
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
static stg_status run_gnuplot(FILE *const streams[STREAMS], stg_error *error)
{
    /* Unless it is named as a script, gnuplot reads its stdin one byte at a time. */
    const char *const words[] = {"gnuplot", "--default-settings", "/dev/stdin", NULL};
    stg_process process = {words, fileno(streams[0]), fileno(streams[1]), fileno(streams[2]),
                           .policy = STG_LEAVE_RUNNING};
    if (stg_process_start(&process, error) != STG_OK)
        return STG_FAILED;
    return *stg_process_wait(&process, INFINITY).text ? explain_failure(streams[2], error) : STG_OK;
}

/*
 * Half of gnuplot's SVG is groups that hold nothing, and attributes that every element repeats.
 * This drops the first, and sets the second once, on the root (next_picture).
 */
static void shrink(char *svg)
{
#define COMMON_PEN " stroke-linecap=\"round\" stroke-linejoin=\"round\""
#define COMMON_FONT " font-family=\"Helvetica\""
    static const char *const needless[] = {COMMON_PEN, COMMON_FONT, " color=\"black\"",
                                           " class=\"gridline\""};
    char *out = svg, *tag = NULL; /* the tag that was last opened */
    bool in_tag = false;
    for (const char *in = svg; *in;) {
        size_t skipped = *in == '\t' && !in_tag;
        for (size_t i = 0; in_tag && *in == ' ' && i < sizeof needless / sizeof *needless; i++)
            if (strncmp(in, needless[i], strlen(needless[i])) == 0)
                skipped = strlen(needless[i]);
        if (tag && strncmp(in, "</g>", 4) == 0 && strncmp(tag, "<g ", 3) == 0) {
            out = tag;
            tag = NULL;
            skipped = 4 + strspn(in + 4, "\n");
        }
        if (skipped == 0) {
            tag = *in == '<' ? out : tag;
            in_tag = *in == '<' || (in_tag && *in != '>');
            *out++ = *in++;
        }
        in += skipped;
    }
    *out = '\0';
}

/* Takes the next picture. Its end is looked for, as gnuplot exits with 0 on a full disk too. */
static json_t *next_picture(char **rest, const char *style)
{
    char *start = strstr(*rest, "<svg"), *end = start ? strstr(start, "</svg>\n") : NULL;
    if (!end)
        return NULL;
    *rest = end + strlen("</svg>\n");
    (*rest)[-1] = '\0';
    /* The shapes of marks are defined in every picture, whether or not it has any. */
    char *shapes = strstr(start, "<defs>"), *past = shapes ? strstr(shapes, "</defs>") : NULL;
    if (past && !strstr(past, "='#") && !strstr(past, "url(#"))
        memmove(shapes, past + strlen("</defs>"), strlen(past + strlen("</defs>")) + 1);
    shrink(start);
    const char *root = start + strlen("<svg"), *inside = root + strcspn(root, ">") + 1;
    return json_sprintf("<svg" COMMON_PEN COMMON_FONT "%.*s\n<style>%s</style>%s\n",
                        (int)(inside - root), root, style, inside);
}

static stg_status check_well_formed(const char *svg, stg_error *error)
{
    XML_Parser parser = XML_ParserCreate("UTF-8");
    STG_PROPAGATE(STG_ALLOCATED(parser, error));
    const stg_status status =
        XML_Parse(parser, svg, (int)strlen(svg), XML_TRUE) == XML_STATUS_OK
            ? STG_OK
            : STG_FAIL(error, "gnuplot gave a picture that is not well-formed XML: %s, at line %lu",
                       XML_ErrorString(XML_GetErrorCode(parser)), XML_GetCurrentLineNumber(parser));
    XML_ParserFree(parser);
    return status;
}

stg_status stg_batch_draw(stg_batch *batch, json_t **pictures, stg_error *error)
{
    stg_status status = batch->status;
    FILE *streams[STREAMS] = {batch->input};
    char *output = NULL, *style = NULL;
    size_t capacity = 0;
    *pictures = json_array();
    if (status != STG_OK)
        *error = batch->error;
    if (status != STG_OK || batch->count == 0)
        goto done;
    if (fflush(batch->input) != 0 || ferror(batch->input) || fseek(batch->input, 0, SEEK_SET) != 0)
        STG_TRY(STG_FAIL(error, "cannot write a temporary file: %s", strerror(errno)));
    STG_TRY(open_temporary(&streams[STDOUT_FILENO], error));
    STG_TRY(open_temporary(&streams[STDERR_FILENO], error));
    STG_TRY(stg_site_template(&batch->site, "plot.css", &style, error));
    STG_TRY(run_gnuplot(streams, error));
    rewind(streams[STDOUT_FILENO]);
    char *rest = getdelim(&output, &capacity, '\0', streams[STDOUT_FILENO]) > 0 ? output : NULL;
    for (size_t i = 0; i < batch->count; i++) {
        json_t *picture = rest ? next_picture(&rest, style) : NULL;
        status = picture ? check_well_formed(json_string_value(picture), error)
                         : STG_FAIL(error, "gnuplot gave no whole picture");
        if (status == STG_OK)
            json_array_append(*pictures, picture);
        json_decref(picture);
        STG_TRY(status);
    }
done:
    for (int i = 0; i < STREAMS; i++)
        if (streams[i])
            fclose(streams[i]);
    free(output);
    free(style);
    *batch = (stg_batch){.site = batch->site};
    return status;
}
