/* All the names that a case file's formulas can read, and the values of its keys. */
#ifndef STG_REFS_CASE_SCOPE_H
#define STG_REFS_CASE_SCOPE_H

#include "refs/case/file.h"

/* The marks of a definition. Bit v says that it reads coordinate v, even one past the dimension. */
enum { STG_READS_DIM = 1 << STG_COORDINATES, STG_READS_BOX = 2 * STG_READS_DIM };
/* xi, eta and zeta, which only a file with a [map] has. They are the variables of x, y and z. */
extern const char *const stg_box_coordinates[3];

/* What comes from outside the file. A number that is NaN leaves the file's own. */
typedef struct {
    int dimension;
    stg_eos gas;
    const stg_parameter *parameter; /* STG_MAX_PARAMETERS values for names of [let] */
    const stg_box *box;             /* NULL while it is not known */
} stg_case_context;

typedef struct {
    const stg_case_file *file;
    stg_scope scope;
    stg_definition *key;                               /* by stg_case_key */
    stg_definition name[STG_MAX_LETS + 15 + STG_KEYS]; /* [let], the built-in names, the keys */
} stg_case_scope;

/* Reads [let], the gas and the flow's formulas into the graph. */
stg_status stg_case_scope_open(stg_case_scope *names, const stg_case_file *file,
                               const stg_case_context *context, stg_graph *graph, stg_error *error);

/* Reads the formula of a key, which may be one that no other formula can read. */
stg_status stg_case_formula(stg_case_scope *names, stg_case_key key, stg_error *error);
/* Sets the numbers of a key, if the file gives it. Refuses values that the key cannot have. */
stg_status stg_case_numbers(stg_case_scope *names, stg_case_key key, double *values,
                            stg_error *error);
/* Says that the key needs something else. Returns STG_BAD_INPUT. */
stg_status stg_case_refuse_key(const stg_case_file *file, stg_case_key key, const char *needs,
                               stg_error *error);

#endif
