/* The record of `stagger grade` (docs/formats.md). */
#ifndef STG_VERIFY_RECORD_GRADE_H
#define STG_VERIFY_RECORD_GRADE_H

#include "base/json.h"
#include "verify/external/grade.h"

/* An entry of "files", with what was measured on it. NULL if memory runs out. */
json_t *stg_graded_record(const stg_graded *graded, const stg_measurement *measured);
/* Grades the files and makes the record, with curves if the request keeps the values. */
stg_status stg_grade_record(const stg_grade_request *request, json_t **record, stg_error *error);

#endif
