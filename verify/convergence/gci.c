#include "verify/convergence/gci.h"

#include <math.h>

#include "base/root.h"

/* Roache's factor for an order that was observed on three meshes. */
static const double safety = 1.25;

const char *stg_gci_behaviour_name(stg_gci_behaviour behaviour)
{
    static const char *const names[] = {"converges", "oscillates", "diverges", "repeats",
                                        "incomplete"};
    return names[behaviour];
}

/* The logarithms of the two ratios of mesh sizes, and of the ratio of the two changes. */
typedef struct {
    double fine, coarse, changes;
} logarithms;

/* With values b + C h^p, the changes have the ratio r21^p (r32^p - 1) / (r21^p - 1). It rises. */
static double misfit(double p, void *given)
{
    const logarithms *of = given;
    return p * of->coarse + log(expm1(-p * of->coarse) / expm1(-p * of->fine)) - of->changes;
}

stg_gci stg_gci_of(const double h[3], const double value[3])
{
    const double fine = value[1] - value[0], coarse = value[2] - value[1];
    stg_gci found = {STG_GCI_DIVERGES, NAN, NAN, NAN, NAN};
    if (!isfinite(fine) || !isfinite(coarse))
        found.behaviour = STG_GCI_INCOMPLETE;
    else if (fine == 0)
        found.behaviour = STG_GCI_REPEATS;
    else if (coarse != 0 && (fine > 0) != (coarse > 0))
        found.behaviour = STG_GCI_OSCILLATES;
    if (found.behaviour != STG_GCI_DIVERGES || coarse == 0)
        return found;
    logarithms of = {log(h[1] / h[0]), log(h[2] / h[1]), log(fabs(coarse)) - log(fabs(fine))};
    /*
     * The paper's iteration takes an absolute value, which would give a diverging sequence a
     * positive order. A root below this least order is the rounding of equal changes.
     */
    const double least = 1e-6, most = (fabs(of.changes) + 50) / fmin(of.fine, of.coarse);
    if (misfit(least, &of) >= 0)
        return found;
    const double order = stg_root_between(misfit, &of, least, most);
    const double remaining = -fine / expm1(order * of.fine);
    return (stg_gci){STG_GCI_CONVERGES, order, value[0] + remaining, safety * fabs(remaining),
                     safety * fabs(remaining / value[0])};
}
