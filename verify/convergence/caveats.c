#include "verify/convergence/caveats.h"

#include <string.h>

static const struct {
    const char *problem, *text;
} caveats[] = {
    {"toro2", "The scheme heats the thin gas in the middle: with upwind values on 800 cells, "
              "e there is 0.36 for 0.22."},
    {"leblanc", "The shock runs ahead: with upwind values on 1800 cells it is at 8.24 for 7.97. "
                "The time step is 2/3 of the usual one, at which (--cfl 0.6) R < 0 on "
                "quadrilaterals while the jump is still sharp."},
    {"vacuum", "No vacuum opens: with upwind values on 1600 cells the middle keeps "
               "rho = 0.0015 and e = 0.37. The errors in u and e are not judged."},
    {"reflection", "Without viscosity, as in 1D by default, the reflected shock rings: p peaks 20% "
                   "too high on every mesh. --viscosity 1 cures it."},
    {"noh", "In 1D, without viscosity, the shock rings: rho peaks at 5.8 for 4. The core is "
            "too hot: with upwind values the centre has rho = 9.8 for 16 on 64x64 cells, and "
            "19 for 64 on 20x20x20."},
    {"sedov", "The shell is smeared: with upwind values rho peaks at 5.4, 3.0 and 2.0 for 6 on "
              "400, 44x44 and 12x12x12 cells. The hot centre sets a very small time step. "
              "The exact e is not integrable, so its error grows with the mesh and is not judged."},
    {"gresho", "The default viscosity wipes out a slow vortex: on 32x32 cells it keeps 1% of the "
               "kinetic energy. Use --stabiliser hourglass or --time-scheme pressure-correction."},
};

const char *stg_caveat(const stg_setup *setup)
{
    static const stg_kind fixed[] = {STG_STABILISER, STG_SHOCK_VISCOSITY, STG_LAYOUT,
                                     STG_TIME_SCHEME};
    for (size_t i = 0; i < sizeof fixed / sizeof *fixed; i++)
        if (setup->chosen[fixed[i]] != stg_choice_at(fixed[i], 0))
            return NULL;
    for (size_t i = 0; setup->problem && i < sizeof caveats / sizeof *caveats; i++)
        if (strcmp(caveats[i].problem, stg_problem_about(setup->problem)->name) == 0)
            return caveats[i].text;
    return NULL;
}
