/*
 * Runs a study of `stagger identities` in one process, to see what a mutant does to its results.
 *     judge record STUDY FILE    stores what the original scheme gives
 *     judge compare STUDY FILE   names the cases that a mutant moved; then gives its class, and
 *                                "noticed" if it alone fails some check, be it of a definition
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <gsl/gsl_errno.h>

#include "cli/cli.h"
#include "verify/checker/checker.h"
#include "verify/record/query.h"
#include "verify/run/run.h"
#include "verify/study/study.h"

enum { FIELDS = 4, MOST_VALUES = 1024, MOST_CHECKS = 64 };

/* A mutant's class is the last of these that any run shows. */
typedef enum { SAME, ROUNDING, QUIET, LOUD } effect;
static const char *const effect_name[] = {"same", "rounding", "quiet", "loud"};
/* Of a field's largest value: the tolerance of the golden states. */
static const double rounding = 1e-12;

typedef struct {
    bool completed, too_large, failed[MOST_CHECKS];
    double field[FIELDS][MOST_VALUES]; /* the last rho, e, S and u */
} result;

static void keep_level(void *observer, const stg_observation *step)
{
    result *now = observer;
    const stg_mesh *mesh = step->mesh;
    const stg_level *level = &step->trace->new;
    const stg_real *const by_cell[] = {level->rho, level->e, level->S};
    now->too_large = mesh->faces * mesh->dimension > MOST_VALUES;
    if (now->too_large)
        return;
    for (int q = 0; q < FIELDS - 1; q++)
        memcpy(now->field[q], by_cell[q], (size_t)mesh->cells * sizeof(double));
    for (ptrdiff_t c = 0; c < mesh->dimension; c++)
        memcpy(&now->field[FIELDS - 1][c * mesh->faces], level->u[c],
               (size_t)mesh->faces * sizeof(double));
}

static effect change_in(const result *now, const result *original)
{
    effect worst = now->completed ? SAME : LOUD;
    for (int q = 0; q < FIELDS && worst < QUIET; q++) {
        double largest = 0, distance = 0;
        for (int i = 0; i < MOST_VALUES; i++) {
            largest = fmax(largest, fabs(original->field[q][i]));
            distance = fmax(distance, fabs(now->field[q][i] - original->field[q][i]));
        }
        if (distance > 0)
            worst = distance <= rounding * largest ? ROUNDING : QUIET;
    }
    return worst;
}

/* A case that the variant refuses counts as not completed. */
static stg_status run_case(const json_t *entry, result *now, stg_error *error)
{
    stg_status status = STG_OK;
    cli_arguments arguments = {0};
    stg_run *run = NULL;
    stg_case spec;
    const json_t *line = json_object_get(entry, "words");
    const char **words = stg_study_words(line);
    memset(now, 0, sizeof *now);
    STG_TRY(STG_ALLOCATED(words, error));
    STG_TRY(cli_parse(cli_find_command("identities"), (int)json_array_size(line) - 1, words + 1,
                      &arguments, error));
    if (cli_read_case(&arguments, &spec, error) != STG_OK)
        goto done;
    spec.depth = STG_CHECK_ALL;
    spec.observe = keep_level;
    spec.observer = now;
    if (stg_case_run(&spec, &run, error) != STG_OK)
        goto done;
    int count = 0;
    STG_EACH_CHECK (check, &run->checks)
        if (count++ < MOST_CHECKS)
            now->failed[count - 1] = stg_check_failed(check);
    if (now->too_large || count > MOST_CHECKS)
        STG_TRY(STG_FAIL(error, "%s: the case is too large", stg_json_text(entry, "name")));
    now->completed = run->completed;
done:
    stg_run_free(run);
    cli_arguments_free(&arguments);
    free(words);
    return status;
}

static stg_status record_all(const json_t *cases, FILE *originals, stg_error *error)
{
    static result now;
    STG_EACH (entry, cases) {
        STG_PROPAGATE(run_case(entry, &now, error));
        if (fwrite(&now, sizeof now, 1, originals) != 1)
            return STG_FAIL(error, "cannot store the original's results");
    }
    return STG_OK;
}

/* Cases that the original does not complete are left out, and so are the checks that it fails. */
static stg_status compare_all(const json_t *cases, FILE *originals, stg_error *error)
{
    static result now, original;
    effect worst = SAME;
    bool noticed = false;
    STG_EACH (entry, cases) {
        if (fread(&original, sizeof original, 1, originals) != 1)
            return STG_FAIL(error, "the original's results are cut short");
        if (!original.completed || worst == LOUD)
            continue;
        STG_PROPAGATE(run_case(entry, &now, error));
        const effect found = change_in(&now, &original);
        worst = found > worst ? found : worst;
        for (int i = 0; i < MOST_CHECKS; i++)
            noticed |= now.failed[i] && !original.failed[i];
        if (found == QUIET)
            puts(stg_json_text(entry, "name"));
    }
    printf("%s\t%s\n", effect_name[worst], noticed ? "noticed" : "");
    return STG_OK;
}

int main(int argc, char **argv)
{
    stg_error error = {"usage: judge record|compare STUDY FILE"};
    json_t *study = NULL;
    gsl_set_error_handler_off();
    const bool recording = argc == 4 && strcmp(argv[1], "record") == 0;
    FILE *originals = argc == 4 ? fopen(argv[3], recording ? "wb" : "rb") : NULL;
    if (!originals || stg_study_read(argv[2], NULL, &study, &error) != STG_OK ||
        (recording ? record_all : compare_all)(json_object_get(study, "cases"), originals,
                                               &error) != STG_OK ||
        fclose(originals) != 0) {
        fprintf(stderr, "judge: %s\n", error.message);
        return STG_FAILED;
    }
    return STG_OK;
}
