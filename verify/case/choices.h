/* The choices of scheme/ by name, and which of them go together. */
#ifndef STG_VERIFY_CASE_CHOICES_H
#define STG_VERIFY_CASE_CHOICES_H

#include "verify/case/options.h"

/* The choices that a case makes for this gas, which may be NULL. Refuses what makes no sense. */
stg_status stg_case_resolve(const stg_case *spec, const stg_eos *gas,
                            const stg_choice *chosen[STG_KINDS], stg_error *error);

/* Refuses more cells than the time scheme takes. */
stg_status stg_choices_fit(const stg_choice *const chosen[STG_KINDS], int dimension, double cells,
                           stg_error *error);

/* True for a choice that the manual defines, and false for a user's. */
bool stg_choice_is_shipped(stg_kind kind, const stg_choice *choice);
/* True unless the exact solutions and the checker's gas law hold for this law and these constants.
 */
bool stg_gas_is_foreign(const stg_choice *law, const stg_eos *gas);

/* The scheme's own gas law: p and c from rho and e, and e from rho and p. */
typedef enum { STG_LAW_PRESSURE, STG_LAW_SOUND_SPEED, STG_LAW_ENERGY } stg_law_function;
double stg_law_at(const stg_choice *law, const stg_eos *gas, stg_law_function function, double rho,
                  double e_or_p);

#endif
