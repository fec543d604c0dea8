#include "verify/measure/windows.h"

double stg_window_weight(int window, double z)
{
    const double near = fmax(1 - fabs(fmin(fmax(z, 0), 1) * (STG_WINDOWS_A_SIDE - 1) - window), 0);
    return near * near * (3 - 2 * near);
}

/* An axis that the flow does not depend on, or that a profile lacks, has one window. */
static void weigh(const stg_problem_facts *facts, const stg_box *box, const double x[3],
                  double weight[3][STG_WINDOWS_A_SIDE])
{
    for (int c = 0; c < 3; c++)
        for (int i = 0; i < STG_WINDOWS_A_SIDE; i++)
            weight[c][i] =
                c >= facts->dimension || facts->idle[c]
                    ? i == 0
                    : stg_window_weight(i, (x[c] - box->low[c]) / (box->high[c] - box->low[c]));
}

static int index_along(int window, int c)
{
    for (; c > 0; c--)
        window /= STG_WINDOWS_A_SIDE;
    return window % STG_WINDOWS_A_SIDE;
}

void stg_measure_windows(const stg_problem_facts *facts, const stg_result *result,
                         stg_windows *found)
{
    double volume[STG_MAX_WINDOWS] = {0}, cells[STG_MAX_WINDOWS] = {0};
    *found = (stg_windows){.count = (int)pow(STG_WINDOWS_A_SIDE, facts->dimension)};
    for (size_t i = 0; i < result->count; i++) {
        const stg_cell_value cell = result->cell(result->source, i);
        double weight[3][STG_WINDOWS_A_SIDE],
            error[STG_MEANS] = {cell.value.rho - cell.exact.rho, cell.value.p - cell.exact.p};
        for (int c = 0; c < 3; c++)
            error[STG_MEAN_U + c] = cell.value.u[c] - cell.exact.u[c];
        weigh(facts, &result->box, cell.x, weight);
        for (int w = 0; w < found->count; w++) {
            const double own = weight[0][index_along(w, 0)] * weight[1][index_along(w, 1)] *
                               weight[2][index_along(w, 2)];
            cells[w] += own;
            volume[w] += own * cell.volume;
            for (int k = 0; k < STG_MEANS && own > 0; k++)
                found->error[w][k] += own * cell.volume * error[k];
        }
    }
    for (int w = 0; w < found->count; w++) {
        /* A window in a corner of a box has 1/64 of it. One that a curved domain grazes has less.
         */
        const bool grazed = cells[w] < (double)result->count / 128;
        for (int k = 0; k < STG_MEANS; k++)
            found->error[w][k] = grazed ? (double)NAN : found->error[w][k] / volume[w];
        for (int c = 0; c < facts->dimension && c < 3; c++)
            found->x[w][c] = result->box.low[c] + (result->box.high[c] - result->box.low[c]) *
                                                      index_along(w, c) / (STG_WINDOWS_A_SIDE - 1);
    }
}
