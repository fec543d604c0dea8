/* What any scheme must do, tested with no definition of it at hand (docs/conformance.md). */
#ifndef STG_CONFORMANCE_CONFORMANCE_H
#define STG_CONFORMANCE_CONFORMANCE_H

#include "verify/conformance/suite.h"

/*
 * Tests the scheme and the gas that `spec` chooses. Its observer, if any, sees every step before
 * the suite does. A lawful edit of shipped code departs from its definition and fails nothing, so
 * those failures go to `departures`. The caller frees both lists.
 */
stg_status stg_conformance_run(const stg_case *spec, const stg_promises *promises,
                               const stg_race_probes *probes, stg_checks *checks,
                               stg_checks *departures, stg_error *error);

#endif
