#include "verify/grade/cells.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include <gsl/gsl_linalg.h>

static double x_at(const stg_profile *profile, size_t i)
{
    return profile->row[i].value[STG_X];
}

/* Half a unit in the last digit of the largest x. "0.25" is taken to have four digits. */
static double rounding_of_x(const stg_profile *profile)
{
    int digits = 4;
    for (size_t i = 0; i < profile->rows && digits < 15;) {
        char text[32];
        snprintf(text, sizeof text, "%.*g", digits, x_at(profile, i));
        if (strtod(text, NULL) == x_at(profile, i))
            i++;
        else
            digits++;
    }
    const double largest = fmax(fabs(x_at(profile, 0)), fabs(x_at(profile, profile->rows - 1)));
    return pow(10, ceil(log10(largest)) - digits) / 2;
}

static bool reaches(double gap, double spacing)
{
    /* The slack is for rounding: a lost row leaves a gap of 1.5 spacings, a ghost cell of -0.5. */
    return gap > -0.1 * spacing && gap < 1.1 * spacing;
}

bool stg_profile_spans(const stg_profile *profile, const double domain[2])
{
    const size_t last = profile->rows - 1;
    return reaches(x_at(profile, 0) - domain[0], x_at(profile, 1) - x_at(profile, 0)) &&
           reaches(domain[1] - x_at(profile, last), x_at(profile, last) - x_at(profile, last - 1));
}

/* True if equal cells have these centres, to the digits given. */
static bool set_even(const stg_profile *profile, const double *domain, double rounding,
                     double *edge)
{
    const size_t n = profile->rows;
    const double width = domain ? (domain[1] - domain[0]) / (double)n
                                : (x_at(profile, n - 1) - x_at(profile, 0)) / (double)(n - 1);
    const double low = domain ? domain[0] : x_at(profile, 0) - width / 2;
    bool even = true;
    for (size_t i = 0; i <= n; i++) {
        edge[i] = low + (double)i * width;
        even &= i == n || fabs(edge[i] + width / 2 - x_at(profile, i)) <= 2 * rounding;
    }
    return even;
}

static void set_halfway(const stg_profile *profile, const double *domain, double *edge)
{
    const size_t n = profile->rows;
    for (size_t i = 1; i < n; i++)
        edge[i] = (x_at(profile, i - 1) + x_at(profile, i)) / 2;
    edge[0] = domain ? domain[0] : 2 * x_at(profile, 0) - edge[1];
    edge[n] = domain ? domain[1] : 2 * x_at(profile, n - 1) - edge[n - 1];
}

/*
 * edge[i + 1] = 2 x[i] - edge[i] would pile up the rounding of x. So the edges move from halfway by
 * the d that minimises  sum (edge[i] + edge[i + 1] - 2 x[i])^2 + sum (rounding d[i] / reach[i])^2,
 * where reach, a tenth of the spacing, is how far an edge may be expected to lie from halfway.
 */
static stg_status move_edges(const stg_profile *profile, bool fixed_ends, double rounding,
                             double *edge, stg_error *error)
{
    const size_t n = profile->rows;
    double *work = calloc(4 * (n + 1), sizeof *work);
    STG_PROPAGATE(STG_ALLOCATED(work, error));
    double *diagonal = work, *beside = diagonal + n + 1, *misfit = beside + n + 1;
    double *d = misfit + n + 1;
    for (size_t i = 0; i < n; i++) {
        /* The bounds keep the matrix safely positive definite and finite. */
        const double weight = fmin(fmax(10 * rounding / (edge[i + 1] - edge[i]), 1e-6), 1e6);
        beside[i] = 1;
        for (size_t j = i; j <= i + 1; j++) {
            diagonal[j] += 1 + weight * weight / 2;
            misfit[j] += 2 * x_at(profile, i) - edge[i] - edge[i + 1];
        }
    }
    if (fixed_ends)
        beside[0] = beside[n - 1] = misfit[0] = misfit[n] = 0;
    gsl_vector_view a = gsl_vector_view_array(diagonal, n + 1),
                    b = gsl_vector_view_array(beside, n);
    gsl_vector_view r = gsl_vector_view_array(misfit, n + 1), x = gsl_vector_view_array(d, n + 1);
    const int failure = gsl_linalg_solve_symm_tridiag(&a.vector, &b.vector, &r.vector, &x.vector);
    for (size_t i = 0; i <= n; i++)
        edge[i] += d[i];
    free(work);
    return STG_ALLOCATED(failure == 0, error);
}

stg_status stg_profile_edges(const stg_profile *profile, const double *domain, double *edge,
                             bool *centred, stg_error *error)
{
    const double rounding = rounding_of_x(profile);
    *centred = true;
    if (set_even(profile, domain, rounding, edge))
        return STG_OK;
    /* Other evenly spaced points are nodes, though cells of two alternating widths might fit. */
    *centred = !set_even(profile, NULL, rounding, edge);
    set_halfway(profile, domain, edge);
    /* So are points that start on the boundary. */
    *centred &= x_at(profile, 0) - edge[0] > 1e-3 * (edge[1] - edge[0]);
    STG_PROPAGATE(move_edges(profile, domain != NULL, rounding, edge, error));
    for (size_t i = 0; i < profile->rows; i++) {
        const double width = edge[i + 1] - edge[i];
        const double off_centre = fabs((edge[i] + edge[i + 1]) / 2 - x_at(profile, i));
        *centred &= width > 0 && off_centre <= 2 * rounding + 1e-3 * width / (double)profile->rows;
    }
    if (!*centred)
        set_halfway(profile, domain, edge);
    return STG_OK;
}
