#include "reports/compare/output.h"
#include "reports/draw/fill.h"
#include "verify/record/check.h"

#define HEAD "{name}: {value:.4g}, needs {relation} {limit:.4g}"

/* Returns 1 if the test has failed. */
static int add_test(json_t *tests, const char *name, const json_t *subject, const char *remark)
{
    json_t *failures = json_array();
    STG_EACH (check, json_object_get(subject, "checks"))
        if (stg_recorded_failed(check))
            json_array_append(failures, check);
    json_array_append_new(tests, json_pack("{ss ss ss so}", "name", name, "verdict",
                                           stg_json_text(subject, "verdict"), "remark",
                                           stg_json_text(subject, remark), "failures", failures));
    return !stg_recorded_pass(json_object_get(subject, "checks"));
}

stg_status stg_compare_junit_write(const json_t *comparison, const stg_site *site, stg_error *error)
{
    stg_output output;
    int failures = 0;
    STG_PROPAGATE(stg_site_open(site, "junit.xml", &output, error));
    json_t *tests = json_array();
    STG_EACH (entry, json_object_get(comparison, "cases"))
        failures += add_test(tests, stg_json_text(entry, "name"), entry, "command");
    /* A comparison that fails as a whole must not look green. */
    if (failures == 0 && !stg_recorded_pass(json_object_get(comparison, "checks")))
        failures += add_test(tests, "comparison", comparison, "summary");
    fprintf(output.stream,
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n"
            "<testsuite name=\"stagger\" tests=\"%zu\" failures=\"%d\" errors=\"0\">\n",
            json_array_size(tests), failures);
    stg_fill(output.stream, tests,
             "{#.}<testcase classname=\"stagger.compare\" name=\"{name}\">\n"
             "{?failures}<failure type=\"{verdict}\" message=\"{#failures.0}" HEAD "{/}\">"
             "{#failures}" HEAD "\n{detail}\n{/}</failure>\n{/}"
             "<system-out>{verdict}\n{remark}\n</system-out>\n</testcase>\n{/}"
             "</testsuite>\n</testsuites>\n");
    json_decref(tests);
    return stg_site_commit(site, "junit.xml", &output, error);
}
