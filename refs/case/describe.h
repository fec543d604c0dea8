/* From a case file to the description of its problem. */
#ifndef STG_REFS_CASE_DESCRIBE_H
#define STG_REFS_CASE_DESCRIBE_H

#include "refs/flow.h"
#include "refs/request.h"

/*
 * Completes a description that has a name, from its `case_text` or else from the file of that name.
 * A dimension of 0 is not known yet, and then only the cells are to be trusted. Call
 * stg_description_free whatever it returns.
 */
stg_status stg_case_describe(const stg_problem_request *request, int dimension,
                             stg_description *description, stg_error *error);
void stg_description_free(stg_description *description);

#endif
