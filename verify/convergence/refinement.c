#include "verify/convergence/refinement.h"

#include <math.h>

stg_case stg_case_refined(const stg_case *coarse, double factor, bool strip)
{
    stg_case spec = *coarse;
    spec.dt /= factor;
    if (!stg_is_family(spec.mesh.name))
        spec.mesh.subdivisions += ilogb(factor);
    for (int c = 0; c < (strip ? 1 : 3); c++)
        spec.mesh.cells[c] = (int32_t)fmin(round(spec.mesh.cells[c] * factor), INT32_MAX);
    return spec;
}
