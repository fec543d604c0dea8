#include "verify/study/study.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/decode.h"
#include "base/folder.h"
#include "base/text.h"
#include "verify/record/query.h"
#include "verify/study/results.h"

enum { MAX_BYTES = 1 << 20, MAX_LINE = 4096, MAX_NAME = 200, MAX_CASES = 2000, MAX_FILES = 64 };
static const char blanks[] = " \t";
static const char extension[] = ".study";

typedef struct {
    const char *shipped;
    json_t *study;
    int files; /* read so far, which bounds a file that includes itself */
} study_reader;

/* Copies the word at *text without its quotes, and moves past it. False if a quote stays open. */
static bool read_word(const char **text, char *word)
{
    char quote = '\0';
    const char *at = *text;
    for (; *at && (quote || !strchr(blanks, *at)); at++) {
        if (*at == '\\' && !quote && at[1] == '\0')
            return false;
        if (*at == '\\' && (!quote || (quote == '"' && at[1] && strchr("\"\\$`", at[1]))))
            *word++ = *++at;
        else if (*at == quote)
            quote = '\0';
        else if (!quote && (*at == '\'' || *at == '"'))
            quote = *at;
        else
            *word++ = *at;
    }
    *word = '\0';
    *text = at;
    return !quote;
}

stg_status stg_study_split(const char *text, json_t *words, stg_error *error)
{
    char word[MAX_LINE + 1];
    if (strlen(text) > MAX_LINE)
        return STG_REFUSE(error, "the line is past the limit of %d bytes", MAX_LINE);
    for (text += strspn(text, blanks); *text && *text != '#'; text += strspn(text, blanks)) {
        if (!read_word(&text, word))
            return STG_REFUSE(error, "a quote or backslash is left open; a case takes one line");
        json_array_append_new(words, json_string(word));
    }
    return STG_OK;
}

static stg_status check_text(const char *line, stg_error *error)
{
    for (const char *byte = line; *byte; byte++)
        if (iscntrl((unsigned char)*byte) && *byte != '\t')
            return STG_REFUSE(error, "the line holds a control character");
    json_t *text = json_string(line);
    const bool valid = text != NULL;
    json_decref(text);
    return valid ? STG_OK : STG_REFUSE(error, "the line is not UTF-8 text");
}

/* The first colon before a blank or the line's end, so that a name may hold "1:2". */
static char *end_of_name(char *line)
{
    char *colon = strchr(line, ':');
    while (colon && colon[1] && !strchr(blanks, colon[1]))
        colon = strchr(colon + 1, ':');
    return colon;
}

static stg_status read_case(study_reader *reader, char *line, json_t *entry, stg_error *error)
{
    char *end = end_of_name(line);
    json_t *words = json_object_get(entry, "words");
    json_t *cases = json_object_get(reader->study, "cases");
    if (!end)
        return STG_REFUSE(error, "expected `NAME: COMMAND ARGUMENT...` or `include STUDY`");
    STG_PROPAGATE(stg_study_split(end + 1, words, error));
    while (end > line && strchr(blanks, end[-1]))
        end--;
    *end = '\0';
    if (end == line || end - line > MAX_NAME)
        return STG_REFUSE(error, "a case needs a name of 1 to %d bytes", MAX_NAME);
    /* The marks are the entry's flags. */
    for (; json_is_false(json_object_get(entry, stg_json_text(words, "0")));
         json_array_remove(words, 0))
        json_object_set_new(entry, stg_json_text(words, "0"), json_true());
    if (json_array_size(words) == 0)
        return STG_REFUSE(error, "'%s' has no command", line);
    const json_t *twin = stg_results_find(reader->study, line);
    /* Two included studies may share a case. */
    if (twin &&
        stg_agree(twin, entry, (const char *[]){"words", "control", "fresh", "folder", NULL}))
        return STG_OK;
    if (twin)
        return STG_REFUSE(error, "the name '%s' is taken at %s", line,
                          stg_json_text(twin, "place"));
    if (json_array_size(cases) == MAX_CASES)
        return STG_REFUSE(error, "a study is limited to %d cases", MAX_CASES);
    json_object_set_new(entry, "name", json_string(line));
    return STG_ALLOCATED(json_array_append(cases, entry) == 0, error);
}

static stg_status read_file(study_reader *reader, const char *path, stg_error *error);

/* NOLINTBEGIN(misc-no-recursion): MAX_FILES bounds the includes. */
static stg_status include(study_reader *reader, const char *text, json_t *entry, stg_error *error)
{
    json_t *words = json_object_get(entry, "words");
    STG_PROPAGATE(stg_study_split(text, words, error));
    if (json_array_size(words) != 1)
        return STG_REFUSE(error, "`include` takes one study");
    const char *name = stg_json_text(words, "0");
    const stg_path beside = stg_path_folder(stg_json_text(entry, "place"));
    char *path = stg_study_find(name, beside.text, reader->shipped);
    if (!path)
        return STG_REFUSE(error, "there is no study '%s' to include", name);
    const stg_status status = read_file(reader, path, error);
    free(path);
    return status;
}

static stg_status read_line(study_reader *reader, char *line, json_t *entry, stg_error *error)
{
    line += strspn(line, blanks);
    if (*line == '\0' || *line == '#')
        return STG_OK;
    STG_PROPAGATE(check_text(line, error));
    const size_t first_word = strcspn(line, blanks);
    const char *colon = end_of_name(line);
    const char *comment = strstr(line, " #");
    if (first_word == strlen("include") && strncmp(line, "include", first_word) == 0 &&
        (!colon || (comment && comment < colon)))
        return include(reader, line + first_word, entry, error);
    return read_case(reader, line, entry, error);
}

static stg_status read_file(study_reader *reader, const char *path, stg_error *error)
{
    char *text = NULL;
    size_t size = 0;
    stg_path folder;
    if (++reader->files > MAX_FILES)
        return STG_REFUSE(error, "more than %d includes: does %s include itself?", MAX_FILES, path);
    if (!realpath(stg_path_folder(path).text, folder.text))
        return STG_REFUSE(error, "cannot find the folder of %s", path);
    STG_PROPAGATE(stg_decoded_read(path, MAX_BYTES, &text, &size, error));
    stg_status status =
        strlen(text) == size ? STG_OK : STG_REFUSE(error, "%s is not UTF-8 text", path);
    char *line = text;
    for (int number = 1; status == STG_OK && *line; number++) {
        char *end = line + strcspn(line, "\r\n");
        char *next = end + (strncmp(end, "\r\n", 2) == 0 ? 2 : *end != '\0');
        char *place = stg_format("%s:%d", path, number);
        json_t *entry =
            json_pack("{s[] sb sb so so}", "words", "control", 0, "fresh", 0, "folder",
                      json_string_nocheck(folder.text), "place", json_string_nocheck(place));
        *end = '\0';
        status = entry ? read_line(reader, line, entry, error) : STG_ALLOCATED(entry, error);
        /* A long chain of includes would push the cause out of the message. */
        if (status != STG_OK && strlen(error->message) < sizeof error->message / 4)
            stg_error_prefix(error, "%s:%d", path, number);
        json_decref(entry);
        free(place);
        line = next;
    }
    free(text);
    return status;
}
/* NOLINTEND(misc-no-recursion) */

static json_t *study_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    stg_path name;
    snprintf(name.text, sizeof name.text, "%s", slash ? slash + 1 : path);
    char *dot = strrchr(name.text, '.');
    if (dot && strcmp(dot, extension) == 0)
        *dot = '\0';
    return stg_json_string(name.text);
}

stg_status stg_study_read(const char *path, const char *shipped, json_t **study, stg_error *error)
{
    stg_status status = STG_OK;
    study_reader reader = {shipped, json_pack("{so s[]}", "name", study_name(path), "cases"), 0};
    *study = NULL;
    STG_TRY(STG_ALLOCATED(reader.study, error));
    STG_TRY(read_file(&reader, path, error));
    if (!stg_json_at(reader.study, "cases.0"))
        STG_TRY(STG_REFUSE(error, "%s has no cases", path));
    *study = json_incref(reader.study);
done:
    json_decref(reader.study);
    return status;
}

char *stg_study_find(const char *name, const char *folder, const char *shipped)
{
    /* The bare name comes last, lest the script `nightly` hide the study. */
    const char *const folders[] = {folder, strchr(name, '/') ? NULL : shipped, folder};
    const char *const endings[] = {extension, extension, ""};
    for (size_t i = 0; i < sizeof folders / sizeof *folders; i++) {
        if (!folders[i])
            continue;
        const stg_path stem = stg_path_in(folders[i], name);
        char *path = stg_format("%s%s", strcmp(folders[i], ".") ? stem.text : name, endings[i]);
        if (path && stg_is_file(path))
            return path;
        free(path);
    }
    return NULL;
}

const char **stg_study_words(const json_t *words)
{
    const char **array = calloc(json_array_size(words) + 1, sizeof *array);
    for (size_t i = 0; array && i < json_array_size(words); i++)
        array[i] = json_string_value(json_array_get(words, i));
    return array;
}

char *stg_study_line(const json_t *words)
{
    const char **array = stg_study_words(words);
    char *line = array ? stg_shell_line(array, (int)json_array_size(words)) : NULL;
    free(array);
    return line;
}
