#include "verify/check.h"
#include "verify/compare/output.h"

static void write_attribute(FILE *stream, const char *name, const char *value)
{
    fprintf(stream, " %s=\"", name);
    stg_markup_escape(stream, value);
    fputc('"', stream);
}

static void write_line(FILE *stream, const char *text)
{
    stg_markup_escape(stream, text);
    fputc('\n', stream);
}

static void write_failure(FILE *stream, const char *verdict, const json_t *checks)
{
    bool opened = false;
    for (size_t i = 0; i < json_array_size(checks); i++) {
        const json_t *check = json_array_get(checks, i);
        if (!stg_check_failed(check))
            continue;
        const stg_phrase head =
            stg_phrase_of("%s: %.4g, needs %s %.4g", stg_json_text(check, "name"),
                          stg_json_number(check, "value"), stg_json_text(check, "relation"),
                          stg_json_number(check, "limit"));
        if (!opened) {
            fputs("<failure", stream);
            write_attribute(stream, "type", verdict);
            write_attribute(stream, "message", head.text);
            fputc('>', stream);
        }
        opened = true;
        write_line(stream, head.text);
        write_line(stream, stg_json_text(check, "detail"));
    }
    fputs(opened ? "</failure>\n" : "", stream);
}

static void write_test(FILE *stream, const char *name, const json_t *subject, const char *remark)
{
    const char *verdict = stg_json_text(subject, "verdict");
    fputs("<testcase classname=\"stagger.compare\"", stream);
    write_attribute(stream, "name", name);
    fputs(">\n", stream);
    write_failure(stream, verdict, json_object_get(subject, "checks"));
    fputs("<system-out>", stream);
    write_line(stream, verdict);
    write_line(stream, remark);
    fputs("</system-out>\n</testcase>\n", stream);
}

stg_status stg_compare_junit_write(const json_t *comparison, const stg_site *site, stg_error *error)
{
    const json_t *cases = json_object_get(comparison, "cases");
    size_t failures = 0;
    for (size_t i = 0; i < json_array_size(cases); i++)
        failures += !stg_checks_pass(json_object_get(json_array_get(cases, i), "checks"));
    /* A comparison that fails as a whole must not look green. */
    const size_t whole = failures == 0 && !stg_checks_pass(json_object_get(comparison, "checks"));

    stg_output output;
    STG_PROPAGATE(stg_site_open(site, "junit.xml", &output, error));
    fprintf(output.stream,
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n"
            "<testsuite name=\"stagger\" tests=\"%zu\" failures=\"%zu\" errors=\"0\">\n",
            json_array_size(cases) + whole, failures + whole);
    for (size_t i = 0; i < json_array_size(cases); i++) {
        const json_t *entry = json_array_get(cases, i);
        write_test(output.stream, stg_json_text(entry, "name"), entry,
                   stg_json_text(entry, "command"));
    }
    if (whole)
        write_test(output.stream, "comparison", comparison, stg_json_text(comparison, "summary"));
    fputs("</testsuite>\n</testsuites>\n", output.stream);
    return stg_output_commit(&output, error);
}
