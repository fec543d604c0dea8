#include "verify/nightly/archive.h"

#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "base/file.h"
#include "base/folder.h"
#include "base/inventory.h"
#include "verify/study/results.h"

enum { SECONDS_A_DAY = 86400, MAX_RUN = 1000000 };
static const char unannounced[] = ".unannounced";

stg_night_name stg_night_format(stg_night_id id)
{
    stg_night_name name = {""};
    struct tm date;
    const time_t time = (time_t)id.day * SECONDS_A_DAY;
    const size_t length = strftime(name.text, sizeof name.text, "%Y-%m-%d", gmtime_r(&time, &date));
    if (id.run > 1)
        snprintf(name.text + length, sizeof name.text - length, ".%d", id.run);
    return name;
}

bool stg_night_parse(const char *text, stg_night_id *id)
{
    struct tm date = {0};
    const char *rest = strptime(text, "%Y-%m-%d", &date);
    const long run = rest && *rest == '.' ? strtol(rest + 1, NULL, 10) : 1;
    if (!rest || date.tm_year < 70 || run < 1 || run > MAX_RUN)
        return false;
    *id = (stg_night_id){(int)(timegm(&date) / SECONDS_A_DAY), (int)run};
    return strcmp(stg_night_format(*id).text, text) == 0;
}

stg_path stg_night_path(const char *site, stg_night_id id, const char *file)
{
    const stg_path nights = stg_path_in(site, "nights");
    const stg_path night = stg_path_in(nights.text, stg_night_format(id).text);
    return *file ? stg_path_in(night.text, file) : night;
}

static int by_time(const void *left, const void *right)
{
    const stg_night_id *a = left;
    const stg_night_id *b = right;
    return a->day != b->day ? a->day - b->day : a->run - b->run;
}

stg_status stg_archive_list(const char *site, stg_night_id **ids, int *count, stg_error *error)
{
    stg_strings names = stg_folder_list(stg_path_in(site, "nights").text, "*");
    *count = 0;
    *ids = calloc(names.count + 1, sizeof **ids);
    for (size_t i = 0; *ids && i < names.count; i++)
        *count += stg_night_parse(names.item[i], *ids + *count);
    stg_strings_free(&names);
    STG_PROPAGATE(STG_ALLOCATED(*ids, error));
    qsort(*ids, (size_t)*count, sizeof **ids, by_time);
    return STG_OK;
}

stg_status stg_archive_claim(const char *site, stg_error *error)
{
    char target[PATH_MAX] = "";
    const stg_path latest = stg_path_in(site, "latest");
    const stg_path unfinished = stg_path_in(site, STG_UNFINISHED);
    const stg_path records = stg_path_in(unfinished.text, STG_NIGHT_RECORDS);
    if (stg_exists(latest.text) && (readlink(latest.text, target, sizeof target - 1) < 0 ||
                                    fnmatch("*nights/*/" STG_NIGHT_RECORDS, target, 0) != 0))
        return STG_REFUSE(error, "%s must be a link to a night, or absent; move it away",
                          latest.text);
    STG_PROPAGATE(stg_results_claim(records.text, error));
    /* The whole folder will be renamed, so it must be one that a night began. */
    stg_strings contents = stg_folder_list(unfinished.text, "*");
    stg_strings inner = stg_folder_list(records.text, "*");
    const bool foreign = contents.count + inner.count > (size_t)stg_exists(records.text) &&
                         !stg_exists(stg_path_in(records.text, STG_MANIFEST).text);
    stg_strings_free(&contents);
    stg_strings_free(&inner);
    return foreign ? STG_REFUSE(error, STG_NOT_OURS, unfinished.text) : STG_OK;
}

stg_status stg_archive_begin(const char *site, int day, stg_night_id *tonight,
                             stg_night_id *previous, stg_error *error)
{
    stg_night_id *ids = NULL;
    int count = 0;
    STG_PROPAGATE(stg_archive_list(site, &ids, &count, error));
    if (count > 0 && ids[count - 1].day == day &&
        stg_is_file(stg_night_path(site, ids[count - 1], unannounced).text))
        count -= rename(stg_night_path(site, ids[count - 1], "").text,
                        stg_path_in(site, STG_UNFINISHED).text) == 0;
    *previous = count > 0 ? ids[count - 1] : (stg_night_id){0};
    *tonight = (stg_night_id){day, previous->day == day ? previous->run + 1 : 1};
    free(ids);
    if (previous->day > day)
        return STG_REFUSE(error,
                          "%s already holds a later night than %s: %s; if its date is wrong, move "
                          "it out of nights/",
                          site, stg_night_format(*tonight).text, stg_night_format(*previous).text);
    return STG_OK;
}

stg_status stg_archive_add(const char *site, stg_night_id id, stg_error *error)
{
    const stg_path unfinished = stg_path_in(site, STG_UNFINISHED);
    const stg_path night = stg_night_path(site, id, "");
    stg_output marker;
    STG_PROPAGATE(stg_output_open(&marker, stg_path_in(unfinished.text, unannounced).text, error));
    STG_PROPAGATE(stg_output_commit(&marker, error));
    STG_PROPAGATE(stg_make_folders(stg_path_folder(night.text).text, error));
    if (rename(unfinished.text, night.text) != 0)
        return STG_FAIL(error, "cannot make %s: %s", night.text, strerror(errno));
    return STG_OK;
}

stg_status stg_archive_announce(const char *site, stg_night_id id, stg_error *error)
{
    const stg_path link = stg_path_in(site, "latest");
    const stg_path draft = stg_path_in(site, ".stagger-latest");
    unlink(draft.text);
    if (symlink(stg_night_path(".", id, STG_NIGHT_RECORDS).text + strlen("./"), draft.text) != 0 ||
        rename(draft.text, link.text) != 0)
        return STG_FAIL(error, "cannot make the link %s: %s", link.text, strerror(errno));
    unlink(stg_night_path(site, id, unannounced).text);
    return STG_OK;
}

bool stg_archive_has_room(const char *site)
{
    stg_error ignored;
    stg_output probe;
    const bool room =
        stg_output_open(&probe, stg_path_in(site, ".room").text, &ignored) == STG_OK &&
        posix_fallocate(fileno(probe.stream), 0, 1 << 20) == 0;
    stg_output_discard(&probe);
    return room;
}
