/* Every night of a site, read once and turned into one row a case. */
#ifndef STG_VERIFY_NIGHTLY_HISTORY_H
#define STG_VERIFY_NIGHTLY_HISTORY_H

#include "verify/nightly/archive.h"

/* The grid's width. Cases that ran on none of so many last nights are left out. */
enum { STG_RECENT_NIGHTS = 30, STG_MAX_TRENDS = 48 };

/* What became of a case on one night, from the least alarming. */
typedef enum {
    STG_MARK_ABSENT, /* not in that night's study, or the night is damaged */
    STG_MARK_PASS,
    STG_MARK_CHANGED,
    STG_MARK_DRIFT, /* this and the rest are faults */
    STG_MARK_WORSE,
    STG_MARK_INCONCLUSIVE,
    STG_MARK_FAIL,
    STG_MARK_MISSING
} stg_mark;

typedef struct {
    stg_mark mark;
    bool is_new; /* with a fault that it did not have when it last ran */
} stg_night_outcome;

/* One number, such as "errors" "rho", by night. NaN where there is none. */
typedef struct {
    char *group, *name;
    double *values;
} stg_trend;

typedef struct {
    json_t *entry; /* its numbers on the last night that it ran */
    int first_night, last_night;
    int since;     /* the night when its faults last grew */
    int before;    /* the last night before that on which it gave a record, or -1 */
    int completed; /* the last night on which it gave a record, or -1 */
    stg_night_outcome *outcomes;
    stg_trend trends[STG_MAX_TRENDS];
    int trend_count;
} stg_row;

typedef struct {
    stg_night_id id;
    bool damaged, has_report;
    char revision[48];
    int cases, faults, new_faults;
} stg_night;

typedef struct {
    stg_night *nights; /* oldest first; there is at least one */
    stg_row *rows;     /* in the order of the newest study */
    int night_count, row_count;
    json_t *newest; /* the last night's numbers; NULL if they are damaged */
} stg_history;

stg_status stg_history_read(const char *site, stg_history *history, stg_error *error);
/* Accepts a history of all zeros. */
void stg_history_free(stg_history *history);

#endif
