#include "verify/tests/support.h"

#include <sys/wait.h>

#include "base/file.h"
#include "base/json.h"
#include "verify/record/check.h"
#include "verify/record/query.h"

void assert_near_at(double value, double expected, double tolerance, const char *file, int line)
{
    if (!(fabs(value - expected) <= tolerance))
        fail_msg("%s:%d: %.17g is not within %g of %.17g", file, line, value, tolerance, expected);
}

static char *contents(const char *path)
{
    stg_error error;
    char *text = NULL;
    size_t size = 0;
    assert_ok(stg_file_read(path, 1 << 28, &text, &size, &error));
    return text;
}

STG_PRINTF(3, 0)
static void run_stagger(int expected, const char *suffix, const char *format, va_list values)
{
    char arguments[4096];
    char command[4200];
    vsnprintf(arguments, sizeof arguments, format, values);
    snprintf(command, sizeof command, "\"$STAGGER\" %s %s >stdout.txt 2>stderr.txt", arguments,
             suffix);
    const int result = system(command);
    if (!WIFEXITED(result) || WEXITSTATUS(result) != expected)
        fail_msg("stagger %s: wait status %#x, expected exit %d\n%s", arguments, (unsigned)result,
                 expected, contents("stderr.txt"));
}

json_t *stagger_json(int expected_status, const char *arguments, ...)
{
    va_list values;
    va_start(values, arguments);
    run_stagger(expected_status, "--json", arguments, values);
    va_end(values);
    json_t *record = json_load_file("stdout.txt", 0, NULL);
    assert_true(json_is_object(record));
    return record;
}

void assert_refused(const char *cause, const char *arguments, ...)
{
    va_list values;
    va_start(values, arguments);
    run_stagger(2, "", arguments, values);
    va_end(values);
    char *message = contents("stderr.txt");
    if (!strstr(message, cause))
        fail_msg("expected \"%s\" in: %s", cause, message);
    free(message);
}

double number_at(const json_t *record, const char *path)
{
    if (!json_is_number(stg_json_at(record, path)))
        fail_msg("no number at %s", path);
    return stg_json_number(record, path);
}

const char *status_of(const json_t *record, const char *check)
{
    const json_t *found = stg_named(json_object_get(record, "checks"), check);
    if (!found)
        fail_msg("no check named %s", check);
    return stg_json_text(found, "status");
}

void write_text(const char *path, const char *text)
{
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    fputs(text, file);
    assert_int_equal(fclose(file), 0);
}

const char *source_path(const char *relative)
{
    static char path[4096];
    snprintf(path, sizeof path, "%s/%s", getenv("STAGGER_SOURCE"), relative);
    return path;
}
