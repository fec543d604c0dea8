/* The text of a case file (docs/problems.md), cut into its keys. scope.h gives them their values.
 */
#ifndef STG_REFS_CASE_FILE_H
#define STG_REFS_CASE_FILE_H

#include "refs/flow.h"
#include "refs/formulas/parse.h"

enum { STG_CASE_FILE_VERSION = 2, STG_MAX_LETS = 256 };

/* The section that holds the flow. */
typedef enum { STG_STATES, STG_INITIAL, STG_EXACT, STG_MANUFACTURED } stg_case_kind;
extern const char *const stg_case_kind_names[STG_MANUFACTURED + 1];

/* The first five are in the order of the unknowns, and formulas can read the first eight. */
typedef enum {
    STG_KEY_RHO,
    STG_KEY_U,
    STG_KEY_P = STG_KEY_U + 3,
    STG_KEY_GAMMA,
    STG_KEY_P_INF,
    STG_KEY_COVOLUME,
    STG_KEY_TIME,
    STG_KEY_SPEED,
    STG_KEY_FLOW_SPEED,
    STG_KEY_MEANS,
    STG_KEY_FORCE,
    STG_KEY_SINGULAR,
    STG_KEY_VERSION,
    STG_KEY_LEFT,
    STG_KEY_RIGHT,
    STG_KEY_X0,
    STG_KEY_DIRECTION,
    STG_KEY_RANGE,
    STG_KEY_CELLS = STG_KEY_RANGE + 3,
    STG_KEY_SIDES,
    STG_KEY_MAP = STG_KEY_SIDES + 3,
    STG_KEYS = STG_KEY_MAP + 3
} stg_case_key;

typedef struct stg_case_file {
    const char *name;
    stg_case_kind kind;
    stg_definition key[STG_KEYS];     /* one that is not given has no text */
    stg_definition let[STG_MAX_LETS]; /* one from --set is on line 0 */
    int lets;
    char *text, *settings; /* which the definitions point into */
    stg_flow flow;         /* what its formulas turn out to be */
} stg_case_file;

/*
 * Reads `text`, or without one the file of this name. `settings` is NULL, or NAME=FORMULA between
 * semicolons. The file borrows the name. Free it whatever is returned.
 */
stg_status stg_case_file_read(const char *name, const char *text, const char *settings,
                              stg_case_file **file, stg_error *error);
void stg_case_file_free(stg_case_file *file);

/* Puts the place of a definition before the message, and returns STG_BAD_INPUT. */
stg_status stg_case_blame(const stg_case_file *file, const stg_definition *definition, int column,
                          stg_error *error);
bool stg_case_file_has_map(const stg_case_file *file);
/* Of the flow, [let] and [map], whatever their order and spacing. Stored files hold it. */
uint64_t stg_case_file_hash(const stg_case_file *file);

#endif
