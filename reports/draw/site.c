#include "reports/draw/site.h"

#include <string.h>
#include <unistd.h>

#include "base/folder.h"
#include "base/inventory.h"
#include "base/text.h"
#include "verify/study/results.h"

#define OLD_PLOT "Produced by GNUPLOT"
#define OLD_PAGE "content=\"script-src 'none'\">\n<title>"

/* What releases without an inventory wrote: a folder, a pattern, and a text near the file's start.
 */
static const struct {
    const char *folder, *pattern, *mark;
} old_files[] = {
    {"", "index.html", OLD_PAGE},
    {"", "index.html", "<p class=\"verdict fail\"><strong>broken</strong> "},
    {"", "claims.html", OLD_PAGE},
    {"", "schemes.html", OLD_PAGE},
    {"", "case-" STG_RECORD_NAME ".html", OLD_PAGE},
    {"", "junit.xml", "<testsuite name=\"stagger\""},
    {"plots/", "case-" STG_RECORD_NAME ".*.svg", OLD_PLOT},
    {"trends/", "case-" STG_RECORD_NAME "-*.svg", OLD_PLOT},
    {"plots/", "claim-[0-9]*-[0-9]*-*.svg", OLD_PLOT},
    {"plots/", "study-overview.svg", OLD_PLOT},
    {"plots/", "study-mach.svg", OLD_PLOT},
    {"plots/", "study-residuals-[0-9]*.svg", OLD_PLOT},
    {"plots/", "cost-[0-9]*.svg", OLD_PLOT},
    {"plots/", "distances.svg", OLD_PLOT},
    {"tables/", "case-" STG_RECORD_NAME ".csv", "cells,h,"},
    {"tables/", "case-" STG_RECORD_NAME ".tex", "\\hline\ncells & "},
    {"tables/", "errors.csv", "case,cells,h,steps,error_rho,"},
    {"tables/", "errors.tex", "\\hline\ncase & cells & "},
    {"tables/", "meshes.csv", "case,cells,h,theta1,theta2\n"},
    {"tables/", "meshes.tex", "\\hline\ncase & cells & "},
    {"tables/", "orders.csv", "case,field,order,low,high,"},
    {"tables/", "orders.tex", "\\hline\ncase & field & order & "},
    {"tables/", "checks.csv", "check,value,relation,limit,status\n"},
    {"tables/", "checks.tex", "\\hline\ncheck & value & "},
};

static stg_status list_old_files(const char *folder, stg_error *error)
{
    stg_status status = STG_OK;
    if (stg_inventory_exists(folder) &&
        !stg_file_opens_with(stg_path_in(folder, "index.html").text, OLD_PAGE))
        return STG_OK;
    for (size_t k = 0; k < sizeof old_files / sizeof *old_files; k++) {
        stg_strings found =
            stg_folder_list(stg_path_in(folder, old_files[k].folder).text, old_files[k].pattern);
        for (size_t i = 0; i < found.count && status == STG_OK; i++) {
            const stg_phrase name = stg_phrase_of("%s%s", old_files[k].folder, found.item[i]);
            const stg_path path = stg_path_in(folder, name.text);
            if (stg_file_opens_with(path.text, old_files[k].mark))
                status = stg_inventory_add(folder, name.text, path.text, error);
        }
        stg_strings_free(&found);
    }
    return status;
}

stg_status stg_site_require_own(const char *folder, const char *pattern, stg_error *error)
{
    stg_status status = STG_OK;
    const char *slash = strchr(pattern, '/');
    const stg_phrase inner = stg_phrase_of("%.*s", slash ? (int)(slash + 1 - pattern) : 0, pattern);
    stg_strings found =
        stg_folder_list(stg_path_in(folder, inner.text).text, pattern + strlen(inner.text));
    for (size_t i = 0; i < found.count && status == STG_OK; i++)
        status = stg_inventory_claim(folder, stg_phrase_of("%s%s", inner.text, found.item[i]).text,
                                     error);
    stg_strings_free(&found);
    return status;
}

stg_status stg_site_claim(const char *folder, const char *const *patterns, stg_error *error)
{
    STG_PROPAGATE(stg_inventory_compact(folder, error));
    STG_PROPAGATE(list_old_files(folder, error));
    for (; *patterns; patterns++)
        STG_PROPAGATE(stg_site_require_own(folder, *patterns, error));
    return STG_OK;
}

void stg_site_remove(const char *folder)
{
    stg_error ignored;
    const stg_path index = stg_path_in(folder, "index.html");
    (void)list_old_files(folder, &ignored);
    /* The index goes first, so that nothing links to half a report. */
    if (stg_inventory_claim(folder, "index.html", &ignored) == STG_OK)
        unlink(index.text);
    stg_inventory_remove(folder);
}

stg_status stg_site_open(const stg_site *site, const char *name, stg_output *output,
                         stg_error *error)
{
    const stg_path path = stg_path_in(site->folder, name);
    *output = (stg_output){0};
    STG_PROPAGATE(stg_inventory_claim(site->folder, name, error));
    STG_PROPAGATE(stg_make_folders(stg_path_folder(path.text).text, error));
    return stg_output_open(output, path.text, error);
}

/* The file is listed before it is renamed, so that a run that is killed leaves none unlisted. */
stg_status stg_site_commit(const stg_site *site, const char *name, stg_output *output,
                           stg_error *error)
{
    const stg_status status = fflush(output->stream) == 0 && output->temporary
                                  ? stg_inventory_add(site->folder, name, output->temporary, error)
                                  : STG_OK;
    if (status == STG_OK)
        return stg_output_commit(output, error);
    stg_output_discard(output);
    return status;
}

stg_status stg_site_template(const stg_site *site, const char *name, char **text, stg_error *error)
{
    enum { MOST_BYTES = 1 << 20 };
    size_t size = 0;
    *text = NULL;
    if (!site->templates)
        return STG_FAIL(error, "cannot find reports/templates/%s, which comes with stagger", name);
    const stg_path path = stg_path_in(stg_path_in(site->templates, "templates").text, name);
    return stg_file_read(path.text, MOST_BYTES, text, &size, error) == STG_OK ? STG_OK : STG_FAILED;
}
