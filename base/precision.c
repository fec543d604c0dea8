#include "base/precision.h"

#include "base/real.h"

const char *const stg_precision_name = STG_PRECISION;
const double stg_precision_epsilon = STG_EPSILON;
