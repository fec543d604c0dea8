#include "verify/record/curves.h"

#include <math.h>

enum { MOST_POINTS = 2000 };

static json_t *add_curve(json_t *curves, stg_field field)
{
    json_t *curve = json_pack("{s[] s[]}", "x", "y");
    return json_object_set_new(curves, stg_field_names[field], curve) == 0 ? curve : NULL;
}

static void add_point(json_t *curve, double x, const stg_primitives *gas, stg_field field)
{
    json_array_append_new(json_object_get(curve, "x"), stg_json_real(x));
    json_array_append_new(json_object_get(curve, "y"), stg_json_real(stg_field_of(gas, field)));
}

/* A long profile is thinned to the lowest and highest value of each stretch, so no spike hides. */
json_t *stg_solution_curves(const stg_solution *solution)
{
    const size_t count = solution->count;
    const size_t stride = count <= MOST_POINTS ? 1 : 2 * count / MOST_POINTS + 1;
    json_t *curves = json_object();
    for (int f = 0; f < STG_FIELDS; f++) {
        json_t *curve = solution->has[f] ? add_curve(curves, f) : NULL;
        for (size_t first = 0; curve && first < count; first += stride) {
            const stg_cell_value *lowest = &solution->sample[first], *highest = lowest;
            for (size_t i = first; i < first + stride && i < count; i++) {
                const stg_cell_value *sample = &solution->sample[i];
                const double value = stg_field_of(&sample->value, f);
                lowest = value < stg_field_of(&lowest->value, f) || isnan(value) ? sample : lowest;
                highest = value > stg_field_of(&highest->value, f) ? sample : highest;
            }
            add_point(curve, lowest->x[0], &lowest->value, f);
            if (highest != lowest)
                add_point(curve, highest->x[0], &highest->value, f);
        }
    }
    return curves;
}

json_t *stg_exact_curves(const stg_problem *problem, const stg_solution *solution)
{
    /* From the first sample to the last, since a blast's e has no bound at the centre. */
    const double low = solution->sample[0].x[0], high = solution->sample[solution->count - 1].x[0];
    json_t *curves = json_object(), *curve[STG_FIELDS];
    for (int f = 0; f < STG_FIELDS; f++)
        curve[f] = add_curve(curves, f);
    for (int i = 0; i <= MOST_POINTS; i++) {
        const double x[3] = {low + (high - low) * i / MOST_POINTS};
        const stg_primitives gas = stg_exact_at(problem, x, stg_problem_about(problem)->time);
        for (int f = 0; f < STG_FIELDS; f++)
            add_point(curve[f], x[0], &gas, f);
    }
    return curves;
}
