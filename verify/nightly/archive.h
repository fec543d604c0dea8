/*
 * The folders of a nightly site. A night is made in unfinished/ and then renamed to nights/NAME,
 * so that it is there whole or not at all. NAME is the date, with ".2" for a second run that day.
 */
#ifndef STG_VERIFY_NIGHTLY_ARCHIVE_H
#define STG_VERIFY_NIGHTLY_ARCHIVE_H

#include "base/folder.h"
#include "base/json.h"

#define STG_UNFINISHED "unfinished"
#define STG_NIGHT_RECORDS "records"

typedef struct {
    int day; /* since 1970-01-01 */
    int run; /* from 1 */
} stg_night_id;

typedef struct {
    char text[32];
} stg_night_name;

/* False unless the text is a real date as YYYY-MM-DD, perhaps with a run. */
bool stg_night_parse(const char *text, stg_night_id *id);
stg_night_name stg_night_format(stg_night_id id);
stg_path stg_night_path(const char *site, stg_night_id id, const char *file);

/* The site's nights, oldest first. The caller frees *ids. */
stg_status stg_archive_list(const char *site, stg_night_id **ids, int *count, stg_error *error);

/* Refuses a site in which a night would replace or move what is not ours. */
stg_status stg_archive_claim(const char *site, stg_error *error);

/*
 * Names the night that a run on `day` will add, and the one before it, whose `run` is 0 if there is
 * none. A night of that day that was added and never announced goes back to unfinished/.
 */
stg_status stg_archive_begin(const char *site, int day, stg_night_id *tonight,
                             stg_night_id *previous, stg_error *error);
/* Moves unfinished/ into nights/. */
stg_status stg_archive_add(const char *site, stg_night_id id, stg_error *error);
/* Points `latest` at the night's records, once the front page shows it. */
stg_status stg_archive_announce(const char *site, stg_night_id id, stg_error *error);

/* False if a file of a mebibyte cannot be written there: the disk or a quota is full. */
bool stg_archive_has_room(const char *site);

#endif
