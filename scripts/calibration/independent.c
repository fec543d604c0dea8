/* The programs of solvers/ and their mutants, whose files are read and judged as `grade` does. */
#include <fcntl.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

#include "base/path.h"
#include "base/process.h"
#include "scripts/calibration/trial.h"
#include "verify/external/files/admissible.h"
#include "verify/external/files/file.h"

typedef struct {
    int cells;
    bool ended, sound; /* by itself and with status 0; and it left a gas that can be graded */
    stg_graded graded;
} level;

/* Call stg_graded_free on the level whatever it returns. */
static stg_status run_level(const tube_program *program, int cells, level *made, stg_error *error)
{
    const stg_problem_request told = misread(&program->fault, program->problem);
    const double number[] = {cells,
                             told.gamma,
                             told.time,
                             told.x0,
                             told.left[0],
                             told.left[1],
                             told.left[2],
                             told.right[0],
                             told.right[1],
                             told.right[2],
                             program->fault.kind == LEAK ? program->fault.leak : 0};
    enum { NUMBERS = sizeof number / sizeof *number };
    stg_phrase text[NUMBERS];
    const char *words[NUMBERS + 2] = {program->path};
    for (int i = 0; i < NUMBERS; i++) {
        text[i] = stg_phrase_of("%.17g", number[i]);
        words[i + 1] = text[i].text;
    }
    *made = (level){.cells = cells};
    const stg_path path = stg_path_in(program->scratch, "result.csv");
    const int file = open(path.text, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    if (file < 0)
        return STG_FAIL(error, "cannot write %s", path.text);
    stg_process process = {words, STG_NO_INPUT, file, file, .policy = STG_TERMINATE};
    const stg_status status = stg_process_start(&process, error);
    /* Mutants may never end. The slowest right solver takes a tenth of this. */
    const double seconds = 1 + (program->mutated ? 4e-8 : 1e-6) * cells * cells;
    made->ended = status == STG_OK && !*stg_process_wait(&process, seconds).text;
    close(file);
    const stg_graded_source source = {path.text, &program->problem,
                                      .points = strcmp(program->name, "nodal") == 0};
    if (made->ended && stg_grade_file(&source, &made->graded, &(stg_error){""}) == STG_OK) {
        stg_checks checks = {0};
        stg_solution_check(&made->graded.solution, stg_problem_about(made->graded.problem), "file",
                           "", &checks);
        made->sound = stg_checks_pass(&checks);
        stg_checks_free(&checks);
    }
    return status;
}

/* Sets how many more levels the verdict asks for, and prints it unless those may still be added. */
static stg_status judge_levels(const tube_program *program, const level *const *levels, int count,
                               const char *judge, int *more, stg_error *error)
{
    stg_measurement measured[MOST_LEVELS];
    stg_checks checks = {0};
    stg_assessment assessment = {.verdict = STG_VERDICT_FAIL};
    stg_phrase cells = {""};
    bool sound = true;
    for (int i = 0; i < count; i++) {
        measured[i] = levels[i]->graded.measured;
        sound &= levels[i]->sound;
        cells = stg_phrase_of("%s%s%d", cells.text, i > 0 ? "/" : "", levels[i]->cells);
    }
    const stg_standard standard = {NAN, .least_levels = 2};
    stg_check_that(&checks, "completed", sound);
    const stg_status status = sound ? stg_judge(levels[0]->graded.problem, measured, count,
                                                &standard, &checks, &assessment, error)
                                    : STG_OK;
    *more = *more > 0 ? assessment.more_levels : 0;
    if (status == STG_OK && *more == 0)
        print_trial(judge, program->name, assessment.verdict, cells.text, &checks, program->where);
    stg_checks_free(&checks);
    return status;
}

stg_status try_usual_levels(const tube_program *program, const char *judge, stg_error *error)
{
    static const int cells[] = {16, 32, 64, 25, 50, 100, 200, 400, 800, 1600};
    /* The first of each set in that list, and how many it has. */
    static const int sets[][2] = {{0, 3}, {3, 3}, {4, 3}, {5, 3}, {6, 3},
                                  {7, 3}, {4, 2}, {5, 2}, {6, 2}, {7, 2}};
    enum { LEVELS = sizeof cells / sizeof *cells };
    stg_status status = STG_OK;
    level run[LEVELS] = {0};
    const level *listed[LEVELS];
    for (int i = 0; i < LEVELS; i++) {
        /* One that hangs should cost one time limit. */
        run[i].cells = cells[i];
        if (i == 0 || run[i - 1].ended)
            STG_TRY(run_level(program, cells[i], &run[i], error));
        listed[i] = &run[i];
    }
    for (size_t i = 0; i < sizeof sets / sizeof *sets; i++)
        STG_TRY(judge_levels(program, listed + sets[i][0], sets[i][1], judge, &(int){0}, error));
done:
    for (int i = 0; i < LEVELS; i++)
        stg_graded_free(&run[i].graded);
    return status;
}

stg_status try_with_budget(const tube_program *program, const char *judge, stg_error *error)
{
    const int most = program->fault.kind == RIGHT ? MOST_LEVELS : MOST_LEVELS_IF_WRONG;
    stg_status status = STG_OK;
    level run[MOST_LEVELS] = {0};
    const level *listed[MOST_LEVELS];
    for (int i = 0, more = 1; more > 0; i++) {
        STG_TRY(run_level(program, FIRST_CELLS << i, &run[i], error));
        listed[i] = &run[i];
        more = most - 1 - i;
        if (i + 1 >= FIRST_LEVELS)
            STG_TRY(judge_levels(program, listed, i + 1, judge, &more, error));
    }
done:
    for (int i = 0; i < MOST_LEVELS; i++)
        stg_graded_free(&run[i].graded);
    return status;
}

enum { PARTS = 200 };

/* On 25,600 cells the most diffusive of these solvers smears a jump by a quarter of this. */
static bool is_near_a_jump(const stg_problem *problem, double x)
{
    const stg_problem_facts *facts = stg_problem_about(problem);
    const stg_riemann *tube = stg_problem_riemann(problem);
    const double margin = 0.015, xi = (x - facts->jump) / facts->time;
    double nearest = fabs(xi - tube->u_star);
    for (int side = 0; side < 2; side++)
        if (tube->wave[side].strength > 0)
            nearest = fmin(nearest, fabs(xi - tube->wave[side].head));
    return nearest * facts->time < margin;
}

/* In each part of the tube away from the jumps, the largest mean error of a field over its range.
 */
static void errors_by_part(const stg_graded *graded, double error[PARTS])
{
    const size_t cells = graded->solution.count / PARTS;
    for (size_t part = 0; part < PARTS; part++) {
        const stg_cell_value *first = graded->solution.sample + part * cells;
        const bool near = is_near_a_jump(graded->problem, ((double)part + 0.5) / PARTS);
        for (stg_field f = 0; f < STG_E && !near; f++) {
            double sum = 0;
            for (const stg_cell_value *cell = first; cell < first + cells; cell++)
                sum += stg_field_of(&cell->value, f) - stg_field_of(&cell->exact, f);
            error[part] =
                fmax(error[part], fabs(sum / (double)cells) / graded->measured.errors.range[f]);
        }
    }
}

/* The largest total variation of a field, over its range. */
static double variation_of(const stg_graded *graded)
{
    const stg_cell_value *cell = graded->solution.sample;
    double largest = 0;
    for (stg_field f = 0; f < STG_E; f++) {
        double sum = 0;
        for (size_t i = 1; i < graded->solution.count; i++)
            sum += fabs(stg_field_of(&cell[i].value, f) - stg_field_of(&cell[i - 1].value, f));
        largest = fmax(largest, sum / graded->measured.errors.range[f]);
    }
    return largest;
}

/*
 * An unstable solver has no limit: its variation grows with the cells, here by half or more.
 * The corner of a fan mends at order 1/2, and may still be 1% off on 25,600 cells. So each error's
 * fall from a quarter of the cells is taken off once more. The last run is spared if no part is
 * off, or an eighth of them.
 */
stg_status find_limit(const tube_program *program, const char **limit, stg_error *error)
{
    double errors[3][PARTS] = {{0}}, variation[3] = {0};
    for (int i = 0; i < 3; i++) {
        level fine;
        const stg_status status = run_level(program, 1600 << 2 * i, &fine, error);
        if (fine.sound) {
            errors_by_part(&fine.graded, errors[i]);
            variation[i] = variation_of(&fine.graded);
        }
        const bool sound = fine.sound && (i == 0 || variation[i] < 1.5 * variation[i - 1]);
        stg_graded_free(&fine.graded);
        int off = 0;
        for (int part = 0; part < PARTS && i > 0; part++)
            off += errors[i][part] - fmax(errors[i - 1][part] - errors[i][part], 0) > 0.01;
        *limit = !sound ? "none" : off > 0 ? "wrong" : "right";
        if (!sound || (i > 0 && (off == 0 || off >= PARTS / 8)))
            return status;
    }
    return STG_OK;
}
