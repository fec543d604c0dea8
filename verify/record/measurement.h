/* What was measured, and the verdict on it, as records hold them. */
#ifndef STG_VERIFY_RECORD_MEASUREMENT_H
#define STG_VERIFY_RECORD_MEASUREMENT_H

#include "base/json.h"
#include "verify/convergence/verdict.h"

/* {rho, u, p, e}, less the fields that are not there. `has` may be NULL for all. */
json_t *stg_fields_record(const double values[STG_FIELDS], const bool has[STG_FIELDS]);
/* Sets STEM, STEM_l2 and so on for each norm, and "scales". Does nothing unless they are known. */
void stg_put_errors(json_t *record, const char *stem, const stg_errors *errors);
/* Sets the errors, the "ranges", the "spacing" and the diagnostics, as far as they are known. */
void stg_put_measurement(json_t *record, const stg_measurement *measured);
/* Sets the orders in each norm, the "norm" that was asked for, the "verdict", and what would settle
 * it. */
void stg_put_assessment(json_t *record, const stg_assessment *assessment, int norm);
/* The key of a quantity in a norm, such as "errors_l2". */
stg_phrase stg_norm_key(const char *stem, int norm);
/* The norm that a record's command asked for. */
int stg_recorded_norm(const json_t *record);

#endif
