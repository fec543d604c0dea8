#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/folder.h"
#include "base/process.h"
#include "cli/cli.h"
#include "cli/reruns.h"
#include "cli/studies.h"
#include "verify/compare/diagnosis.h"
#include "verify/compare/rounding.h"
#include "verify/study/study.h"

enum { TRIAL_SECONDS = 20 };

stg_status cli_measure_rounding(const cli_arguments *arguments, const json_t *cases,
                                const char *program, stg_error *error)
{
    stg_path folder;
    if (json_array_size(cases) == 0)
        return STG_OK;
    STG_PROPAGATE(stg_folder_scratch(&folder, error));
    const stg_path study = stg_path_in(folder.text, "nudged.study");
    const cli_study_request request = {.study = study.text, .executable = program};
    json_t *reruns = NULL;
    size_t runs = 0;
    stg_status status = stg_rounding_study(cases, study.text, &runs, error);
    if (status == STG_OK && runs > 0)
        status = cli_run_study(arguments, &request, stg_path_in(folder.text, "records").text,
                               &reruns, error);
    if (status == STG_OK)
        stg_rounding_measure(cases, reruns);
    else
        stg_error_prefix(error, "cannot measure rounding");
    json_decref(reruns);
    stg_folder_remove(folder.text);
    return status;
}

/* Runs the case as a command of its own, as a broken scheme may crash or hang. */
static json_t *trial(const stg_case *spec)
{
    stg_error error;
    char *self = cli_executable(),
         *command =
             stg_case_command(spec, spec->depth == STG_CHECK_POSITIVITY ? "run" : "identities");
    json_t *words = json_array(), *record = NULL;
    FILE *output = tmpfile();
    const bool ready = self && command && output &&
                       stg_study_split(command, words, &error) == STG_OK &&
                       json_array_append_new(words, json_string("--json")) == 0;
    const char **array = ready ? stg_study_words(words) : NULL;
    if (array) {
        array[0] = self;
        stg_process process = {array, STG_NO_INPUT, fileno(output), STG_NO_INPUT,
                               .policy = STG_KILL_GROUP};
        if (stg_process_start(&process, &error) == STG_OK)
            (void)stg_process_wait(&process, TRIAL_SECONDS);
        rewind(output);
        record = json_loadf(output, 0, NULL);
    }
    if (output)
        fclose(output);
    json_decref(words);
    free(array);
    free(command);
    free(self);
    return record;
}

static json_t *shrink(const json_t *words, const char *check)
{
    const char *name = stg_json_text(words, "1");
    const bool identities = strcmp(name, "identities") == 0;
    if (!identities && strcmp(name, "run") != 0)
        return NULL;
    const char **array = stg_study_words(words);
    cli_arguments arguments = {0};
    json_t *smallest = NULL;
    stg_error error;
    stg_case spec;
    if (array &&
        cli_parse(cli_find_command(name), (int)json_array_size(words) - 2, array + 2, &arguments,
                  &error) == STG_OK &&
        cli_read_case(&arguments, &spec, &error) == STG_OK) {
        spec.depth = !identities                         ? STG_CHECK_POSITIVITY
                     : cli_has(&arguments, "class-only") ? STG_CHECK_CLASS
                                                         : STG_CHECK_ALL;
        /* A trial writes nothing, and runs as the command that is printed for it would. */
        spec.save = spec.vtk = NULL;
        spec.progress = NULL;
        spec.plot_data = false;
        spec.threads = 0;
        smallest = stg_smallest_break(spec, check, trial);
    }
    cli_arguments_free(&arguments);
    free(array);
    return smallest;
}

json_t *cli_diagnose(const json_t *summary)
{
    json_t *found = stg_first_break(summary);
    json_t *words = json_array();
    stg_error error;
    if (json_object_get(found, "equation") &&
        stg_study_split(stg_json_text(found, "command"), words, &error) == STG_OK)
        json_object_set_new(found, "smallest", shrink(words, stg_json_text(found, "check")));
    json_object_set(json_object_get(found, "smallest"), "folder", json_object_get(found, "folder"));
    json_decref(words);
    return found;
}
