/* A results folder holds one record a case, and a manifest of the cases expected. */
#ifndef STG_VERIFY_STUDY_RESULTS_H
#define STG_VERIFY_STUDY_RESULTS_H

#include <stdbool.h>

#include "base/json.h"

#define STG_MANIFEST "manifest.json"
#define STG_RESULTS_FORMAT "stagger-results"
/* A shell pattern for the names of records, less ".json". They end with a hash of the case's name.
 */
#define STG_HEX5 "[0-9a-f][0-9a-f][0-9a-f][0-9a-f][0-9a-f]"
#define STG_RECORD_NAME "*" STG_HEX5 STG_HEX5
enum { STG_RESULTS_VERSION = 1, STG_MAX_RECORD_BYTES = 256 << 20 };

/*
 * Gives {study, build, notes, cases: [{name, file, command, control, fresh, seconds, record}]}.
 * `file` is the record's name in the folder, safe in a URL, and `seconds` the case's wall time.
 * Where a record is absent, damaged or of another build, `record` is null and `missing` says why.
 * `notes` are warnings for people, such as a host that was left out.
 * In a folder with no manifest, each *.json is a case that is named after its file.
 */
stg_status stg_results_load(const char *folder, json_t **results, stg_error *error);
/* The same for one record. Its case is named after its kind and problem, as in "grade sod". */
stg_status stg_results_of_record(const char *path, json_t **results, stg_error *error);

/* Refuses a folder in which a study would replace a file that stagger did not write. */
stg_status stg_results_claim(const char *folder, stg_error *error);
/* Removes the manifest, the records that it lists and the logs; then the folder, if it is empty. */
void stg_results_remove(const char *folder);

/* Reads the manifest alone, and refuses one whose cases lack a name or a plain file name. */
stg_status stg_manifest_read(const char *folder, json_t **manifest, stg_error *error);
/* Reads the record of one entry of a manifest, and refuses one that is not whole. */
stg_status stg_record_read(const char *folder, const json_t *entry, json_t **record,
                           stg_error *error);

/*
 * What one entry of `cases` is judged by, as a new array: its record's checks; or the one check
 * "control", which holds if the record fails; or the one failed check "completed", with the cause.
 */
json_t *stg_results_case_checks(const json_t *entry);
bool stg_results_case_passed(const json_t *entry);
/* A new array of every case's checks, each renamed "CASE: CHECK" and given the key "case". */
json_t *stg_results_checks(const json_t *results);

/* The entry of this name in the `cases` of results or of a study, or NULL. */
json_t *stg_results_find(const json_t *results, const char *name);
/* True if two `build` objects agree in version, revision, compiler and flags. */
bool stg_same_build(const json_t *a, const json_t *b);

#endif
