#include "refs/panels.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

#include <gsl/gsl_poly.h>

#include "refs/flow.h"
#include "refs/formulas/euler.h"

/* Only the panel that touches a singularity, such as a vacuum's edge, is halved this often. */
enum { MAX_HALVINGS = 30, MAX_PANELS = 1 << 18 };

typedef struct {
    const stg_problem *problem;
    double time;
    double blur; /* how far rounding moves a position */
    /* Formulas may hide a narrow bump between few samples, and may lose digits by cancelling. */
    double widest, noise[STG_FIELDS];
} fitting;

static void sample(const fitting *fit, double s, double value[STG_FIELDS])
{
    const stg_gas gas = fit->problem->description.flow->along(fit->problem, s, fit->time);
    value[STG_RHO] = gas.rho;
    value[STG_U] = gas.u[0];
    value[STG_P] = gas.p;
    value[STG_E] = stg_thermal_energy(&gas, &fit->problem->facts.gas);
}

static double position(const stg_panel *panel, double t)
{
    return panel->low + (panel->high - panel->low) * (1 + t) / 2;
}

/* Interpolates at Chebyshev's points. A constant field gets exactly its value and zeros. */
static void interpolate(const fitting *fit, stg_panel *panel)
{
    enum { N = STG_PANEL_TERMS };
    double t[N];
    double value[N][STG_FIELDS];
    for (int k = 0; k < N; k++) {
        t[k] = cos(M_PI * (k + 0.5) / N);
        sample(fit, position(panel, t[k]), value[k]);
    }
    panel->constant = true;
    for (int f = 0; f < STG_FIELDS; f++) {
        double y[N];
        double differences[N];
        double work[N];
        for (int k = 0; k < N; k++)
            y[k] = value[k][f];
        gsl_poly_dd_init(differences, t, y, N);
        gsl_poly_dd_taylor(y, 0, differences, t, N, work);
        for (int k = 0; k < N; k++) {
            panel->term[k][f] = y[k];
            panel->constant = panel->constant && (k == 0 || y[k] == 0);
        }
    }
}

/* Tries the polynomial near both ends and in the middle, where its error peaks. */
static bool is_accurate(const fitting *fit, const stg_panel *panel)
{
    for (int i = -1; i <= 1; i++) {
        const double s = position(panel, 0.9999 * i);
        double exact[STG_FIELDS];
        double fitted[STG_FIELDS];
        sample(fit, s, exact);
        stg_panel_values(panel, s, fitted);
        for (int f = 0; f < STG_FIELDS; f++) {
            const double change = fabs(panel->term[1][f]) + fabs(panel->term[2][f]);
            const double noise =
                change * fit->blur / (panel->high - panel->low) + fit->noise[f] + DBL_MIN;
            if (fabs(fitted[f] - exact[f]) > 1e-13 * (fabs(panel->term[0][f]) + change) + noise)
                return false;
        }
    }
    return true;
}

static stg_status append(stg_panels *panels, const stg_panel *panel, stg_error *error)
{
    if (panels->count == MAX_PANELS)
        return STG_REFUSE(error, "the exact solution varies too fast to be averaged here");
    if (panels->count == panels->capacity) {
        const int capacity = 2 * panels->capacity + 8;
        stg_panel *grown = realloc(panels->panel, (size_t)capacity * sizeof *grown);
        STG_PROPAGATE(STG_ALLOCATED(grown, error));
        panels->panel = grown;
        panels->capacity = capacity;
    }
    panels->panel[panels->count++] = *panel;
    return STG_OK;
}

/* Covers a smooth stretch from left to right, halving each panel until it is accurate. */
static stg_status cover(const fitting *fit, double low, double high, stg_panels *panels,
                        stg_error *error)
{
    const double narrowest = fmax(ldexp(high - low, -MAX_HALVINGS), fit->blur);
    double width = high - low;
    while (low < high) {
        stg_panel panel = {.low = low, .high = low + 1.01 * width < high ? low + width : high};
        interpolate(fit, &panel);
        if (width > narrowest && (width > fit->widest || !is_accurate(fit, &panel))) {
            width /= 2;
            continue;
        }
        STG_PROPAGATE(append(panels, &panel, error));
        low = panel.high;
        width *= 2;
    }
    return STG_OK;
}

stg_status stg_panels_fit(const stg_problem *problem, double time, double low, double high,
                          stg_panels *panels, stg_error *error)
{
    const stg_flow *flow = problem->description.flow;
    const double reach = fmax(fabs(low), fabs(high)) + problem->facts.speed * time;
    fitting fit = {problem, time, 64 * DBL_EPSILON * reach, .widest = INFINITY};
    if (problem->formulas) {
        const stg_problem_facts *facts = &problem->facts;
        const double *size = problem->formulas->size, rounding = 4 * DBL_EPSILON;
        fit.widest =
            (stg_coordinate(facts, facts->box.high) - stg_coordinate(facts, facts->box.low)) / 16;
        fit.noise[STG_RHO] = rounding * size[STG_OF_RHO];
        fit.noise[STG_U] = rounding * size[STG_OF_U];
        fit.noise[STG_P] = rounding * size[STG_OF_P];
    }
    double end[STG_MAX_BREAKS + 1];
    const int breaks = flow->breaks ? flow->breaks(problem, time, end) : 0;
    end[breaks] = high;
    *panels = (stg_panels){0};
    for (int i = 0; i <= breaks; i++) {
        STG_PROPAGATE(cover(&fit, low, fmin(end[i], high), panels, error));
        low = fmax(low, end[i]);
    }
    return STG_OK;
}

const stg_panel *stg_panels_find(const stg_panels *panels, double s)
{
    int first = 0;
    int last = panels->count - 1;
    while (first < last) {
        const int middle = (first + last) / 2;
        if (s < panels->panel[middle].high)
            last = middle;
        else
            first = middle + 1;
    }
    return &panels->panel[first];
}
