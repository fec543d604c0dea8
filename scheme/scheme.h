/*
 * All that a new choice needs to include. Its equation is a function of one place, which a macro
 * turns into the loop that its table entry holds:
 *
 *     face values        face_values/rule.h, or for a limiter face_values/limiter.h
 *     dual face values   dual_values/rule.h
 *     a viscosity        viscosity/rule.h
 *     a source           stg_source of solver.h, which needs no macro
 *     a gas law          gas/rule.h
 *     a time scheme      fluxes.h, and the ledger of trace.h
 */
#ifndef STG_SCHEME_SCHEME_H
#define STG_SCHEME_SCHEME_H

#include "scheme/compat/batched.h"
#include "scheme/dual_values/pre_pass.h"
#include "scheme/face_values/gradient.h"
#include "scheme/face_values/limiter.h"
#include "scheme/face_values/rule.h"
#include "scheme/fluxes.h"
#include "scheme/gas/rule.h"
#include "scheme/viscosity/rule.h"

#endif
