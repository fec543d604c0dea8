#include "refs/case/write.h"

#include "base/text.h"
#include "refs/case/file.h"

static void put_numbers(FILE *stream, const char *key, const double *values, int count,
                        const char *separator)
{
    for (int i = 0; i < count; i++)
        fprintf(stream, "%s%s%s", i ? "" : key, i ? separator : " = ",
                stg_shortest(values[i]).text);
    fputc('\n', stream);
}

static void put_tube(const stg_problem *problem, FILE *stream)
{
    const stg_description *tube = &problem->description;
    fprintf(stream, "# %s\n[problem]\nversion = %d\n", tube->summary, STG_CASE_FILE_VERSION);
    put_numbers(stream, "gamma", &tube->gas.gamma, 1, "");
    put_numbers(stream, "p-inf", &tube->gas.p_inf, 1, "");
    put_numbers(stream, "covolume", &tube->gas.covolume, 1, "");
    put_numbers(stream, "time", &problem->facts.time, 1, "");
    fputs("\n[states]\n", stream);
    put_numbers(stream, "left", tube->left, 3, ", ");
    put_numbers(stream, "right", tube->right, 3, ", ");
    put_numbers(stream, "direction", tube->direction, 3, ", ");
    if (tube->has_x0)
        put_numbers(stream, "x0", &tube->x0, 1, "");
    fputs("\n[domain]\n", stream);
    if (tube->range[0][0] < tube->range[0][1])
        put_numbers(stream, "x", tube->range[0], 2, ", ");
    put_numbers(stream, "cells", (double[]){tube->cells[0], tube->cells[1], tube->cells[2]},
                1 + (tube->cells[1] > 0) + (tube->cells[2] > 0), "x");
}

stg_status stg_case_write(const stg_problem *problem, FILE *stream, stg_error *error)
{
    const stg_description *description = &problem->description;
    if (description->case_text)
        fputs(description->case_text, stream);
    else if (description->file)
        return STG_REFUSE(error, "%s is a case file already", problem->name);
    else if (stg_problem_riemann(problem))
        put_tube(problem, stream);
    else
        return STG_REFUSE(error, "%s is written in C, and has no case file", problem->name);
    return STG_OK;
}
