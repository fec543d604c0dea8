#include "verify/measure/tube_integral.h"

#include <math.h>

#include <gsl/gsl_integration.h>
#include <gsl/gsl_sort.h>

stg_projected_box stg_project_box(const stg_problem_facts *facts, const stg_box *box)
{
    stg_projected_box seen = {0};
    for (int c = 0; c < facts->dimension; c++) {
        const double n = facts->direction[c], side = fabs(n) * (box->high[c] - box->low[c]);
        seen.low += n * (n > 0 ? box->low[c] : box->high[c]);
        seen.length += side;
        if (side > 0)
            seen.side[seen.sides++] = side;
    }
    return seen;
}

static double corner(const stg_projected_box *box, int index, double *sign)
{
    double s = box->low;
    *sign = 1;
    for (int c = 0; c < box->sides; c++)
        if (index >> c & 1) {
            s += box->side[c];
            *sign = -*sign;
        }
    return s;
}

double stg_share_before(const stg_projected_box *box, double s, bool derivative)
{
    const int power = box->sides - derivative;
    double sum = 0, sign = 0;
    for (int i = 0; i < 1 << box->sides; i++) {
        const double past = s - corner(box, i, &sign);
        sum += past > 0 ? sign * pow(past, power) : 0;
    }
    for (int c = 0; c < box->sides; c++)
        sum /= box->side[c] * (c < power ? c + 1 : 1);
    return sum;
}

stg_status stg_tube_integrate(const stg_riemann *tube, double jump, double time,
                              const stg_projected_box *box, stg_integrands of, stg_integrals *found,
                              stg_error *error)
{
    enum { INNER = 7 };
    const stg_wave *wave = tube->wave;
    double edge[INNER + 8] = {wave[0].head,           wave[0].tail, tube->u_star,
                              wave[1].tail,           wave[1].head, 0,
                              (of.kink - jump) / time};
    const int edges = INNER + (1 << box->sides);
    for (int i = 0; i < edges; i++)
        edge[i] = i >= INNER ? corner(box, i - INNER, &(double){0})
                             : fmin(fmax(jump + edge[i] * time, box->low), box->low + box->length);
    gsl_sort(edge, 1, (size_t)edges);
    gsl_integration_glfixed_table *rule = gsl_integration_glfixed_table_alloc(32);
    STG_PROPAGATE(STG_ALLOCATED(rule, error));
    double least[STG_MAX_INTEGRANDS], most[STG_MAX_INTEGRANDS];
    for (int k = 0; k < of.count; k++) {
        found->mean[k] = 0;
        least[k] = INFINITY;
        most[k] = -INFINITY;
    }
    for (int i = 0; i + 1 < edges; i++)
        for (size_t j = 0; j < rule->n && edge[i] < edge[i + 1]; j++) {
            double s = 0, weight = 0, value[STG_MAX_INTEGRANDS];
            gsl_integration_glfixed_point(edge[i], edge[i + 1], j, &s, &weight, rule);
            weight *= stg_share_before(box, s, true);
            const stg_gas gas = stg_riemann_at(tube, (s - jump) / time);
            of.at(of.context, s, &gas, value);
            for (int k = 0; k < of.count; k++) {
                found->mean[k] += weight * value[k];
                least[k] = fmin(least[k], value[k]);
                most[k] = fmax(most[k], value[k]);
            }
        }
    for (int k = 0; k < of.count; k++)
        found->range[k] = most[k] - least[k];
    gsl_integration_glfixed_table_free(rule);
    return STG_OK;
}
