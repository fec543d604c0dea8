/*
 * Runs `stagger identities` on a study's cases with every variant, all in one process.
 *     judge record STUDY FILE    stores what the original scheme gives
 *     judge compare STUDY FILE   prints a mutant's class, a tab, and the checks that it alone fails
 */
#include <stdio.h>
#include <stdlib.h>

#include <gsl/gsl_errno.h>

#include "scheme/scheme.h"
#include "verify/check.h"
#include "verify/checker/checker.h"
#include "verify/cli/case_options.h"
#include "verify/study/study.h"

enum { FIELDS = 4, MOST_VALUES = 1024, MOST_CHECKS = 64 };

/* A mutant's class is the last of these that any run shows. */
typedef enum { SAME, ROUNDING, QUIET, LOUD } effect;
static const char *const effect_name[] = {"same", "rounding", "quiet", "loud"};
/* Of a field's largest value: the tolerance of the golden states. */
static const double rounding = 1e-12;

typedef struct {
    bool completed, failed[MOST_CHECKS];
    double field[FIELDS][MOST_VALUES]; /* the last rho, e, S and u */
} result;

typedef struct {
    FILE *originals;
    bool recording, too_large;
    result now, original;
    effect worst;
    json_t *caught; /* an object, used as a set of names */
} judge;

static void keep_level(void *observer, const stg_observation *step)
{
    judge *self = observer;
    const stg_mesh *mesh = step->mesh;
    const stg_level *level = &step->trace->new;
    const stg_real *const by_cell[] = {level->rho, level->e, level->S};
    self->too_large = mesh->faces * mesh->dimension > MOST_VALUES;
    if (self->too_large)
        return;
    for (int q = 0; q < FIELDS - 1; q++)
        memcpy(self->now.field[q], by_cell[q], (size_t)mesh->cells * sizeof(double));
    for (ptrdiff_t c = 0; c < mesh->dimension; c++)
        memcpy(&self->now.field[FIELDS - 1][c * mesh->faces], level->u[c],
               (size_t)mesh->faces * sizeof(double));
}

static effect change_in(const double *field, const double *original)
{
    double largest = 0, distance = 0;
    for (int i = 0; i < MOST_VALUES; i++) {
        largest = stg_max(largest, fabs(original[i]));
        distance = stg_max(distance, fabs(field[i] - original[i]));
    }
    if (distance == 0)
        return SAME;
    return distance <= rounding * largest ? ROUNDING : QUIET;
}

static void compare(judge *self, const json_t *checks)
{
    for (int q = 0; q < FIELDS; q++) {
        const effect found =
            self->now.completed ? change_in(self->now.field[q], self->original.field[q]) : LOUD;
        if (found > self->worst)
            self->worst = found;
    }
    for (size_t i = 0; i < MOST_CHECKS; i++)
        if (self->now.failed[i] && !self->original.failed[i])
            json_object_set_new(self->caught, stg_json_text(json_array_get(checks, i), "name"),
                                json_true());
}

/* A variant that may lose the sign of R may break down. That run is then left out. */
static stg_status store(judge *self, const json_t *checks, const json_t *entry,
                        const stg_variant *variant, stg_error *error)
{
    const bool excused = self->now.completed ? json_is_true(json_object_get(entry, "control"))
                                             : variant->may_give_negative_R;
    if (!excused && !stg_checks_pass(checks))
        return STG_FAIL(error, "%s: the scheme fails with --scheme %s before any mutation",
                        stg_json_text(entry, "place"), variant->name);
    if (fwrite(&self->now, sizeof self->now, 1, self->originals) != 1)
        return STG_FAIL(error, "cannot store the original's results");
    return STG_OK;
}

static stg_status run_variant(judge *self, stg_case spec, const json_t *entry,
                              const stg_variant *variant, stg_error *error)
{
    stg_status status = STG_OK;
    json_t *record = NULL;
    if (!self->recording && fread(&self->original, sizeof self->original, 1, self->originals) != 1)
        return STG_FAIL(error, "the original's results are cut short");
    if (!self->recording && !self->original.completed)
        return STG_OK;
    spec.scheme = variant->name;
    memset(&self->now, 0, sizeof self->now);
    STG_TRY(stg_case_run(&spec, &record, error));
    const json_t *checks = json_object_get(record, "checks");
    if (self->too_large || json_array_size(checks) > MOST_CHECKS)
        STG_TRY(STG_FAIL(error, "%s: the case is too large", stg_json_text(entry, "place")));
    for (size_t i = 0; i < json_array_size(checks); i++)
        self->now.failed[i] = stg_check_failed(json_array_get(checks, i));
    self->now.completed = !stg_check_failed(stg_check_find(checks, "completed"));
    if (self->recording)
        status = store(self, checks, entry, variant, error);
    else
        compare(self, checks);
done:
    json_decref(record);
    return status;
}

static stg_status run_case(judge *self, const json_t *entry, stg_error *error)
{
    stg_status status = STG_OK;
    cli_arguments arguments = {0};
    stg_case spec;
    const json_t *line = json_object_get(entry, "words");
    const char **words = stg_study_words(line);
    STG_TRY(STG_ALLOCATED(words, error));
    STG_TRY(cli_parse(cli_find_command("identities"), (int)json_array_size(line) - 1, words + 1,
                      &arguments, error));
    STG_TRY(cli_read_case(&arguments, &spec, error));
    spec.depth = STG_CHECK_ALL;
    spec.observe = keep_level;
    spec.observer = self;
    for (const stg_variant *const *variant = stg_variants; *variant && self->worst < LOUD;
         variant++)
        STG_TRY(run_variant(self, spec, entry, *variant, error));
done:
    cli_arguments_free(&arguments);
    free(words);
    return status;
}

static stg_status run_study(judge *self, const char *path, stg_error *error)
{
    json_t *study = NULL;
    stg_status status = stg_study_read(path, NULL, &study, error);
    const json_t *cases = json_object_get(study, "cases");
    for (size_t i = 0; status == STG_OK && i < json_array_size(cases); i++)
        status = run_case(self, json_array_get(cases, i), error);
    json_decref(study);
    return status;
}

int main(int argc, char **argv)
{
    static judge self;
    stg_error error = {"usage: judge record|compare STUDY FILE"};
    gsl_set_error_handler_off();
    self.recording = argc == 4 && strcmp(argv[1], "record") == 0;
    self.originals = argc == 4 ? fopen(argv[3], self.recording ? "wb" : "rb") : NULL;
    self.caught = json_object();
    if (!self.originals || run_study(&self, argv[2], &error) != STG_OK ||
        fclose(self.originals) != 0) {
        fprintf(stderr, "judge: %s\n", error.message);
        return STG_FAILED;
    }
    printf("%s\t", effect_name[self.worst]);
    for (void *at = json_object_iter(self.caught); at; at = json_object_iter_next(self.caught, at))
        printf("%s ", json_object_iter_key(at));
    putchar('\n');
    return STG_OK;
}
