#include "cli/studies.h"

#include <inttypes.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/folder.h"
#include "base/hash.h"
#include "cli/cli.h"
#include "verify/record/query.h"
#include "verify/study/results.h"
#include "verify/study/runner.h"
#include "verify/study/study.h"

const stg_option cli_runner_options[] = {
    {"jobs", "N", "cases at once on each host (one a core)", STG_WHOLE_VALUE, 1, 4096},
    {"time-limit", "SECONDS", "stop a case after this long (3600)", STG_NUMBER_VALUE, 0.01, 1e7},
    {"memory-limit", "MIB", "fail a case that asks for more memory (no limit)", STG_WHOLE_VALUE, 16,
     1 << 30},
    {"sshloginfile", "FILE", "run the cases on these hosts, listed as for GNU Parallel"},
    {"slurm", NULL, "run each case as a step of the Slurm job that this command is in"},
    {0}};

const stg_option cli_plot_data_options[] = {
    {"detail", "full|compact",
     "keep whole fields and profiles in the records, or just what is drawn (full, but compact in "
     "the standard report)"},
    {0}};

stg_status cli_plot_data_words(const cli_arguments *arguments, const char *usual,
                               const char *const **words, stg_error *error)
{
    static const char *const full[] = {"--plot-data", NULL};
    static const char *const compact[] = {"--plot-data", "--compact", NULL};
    const char *detail = cli_text(arguments, "detail", usual);
    *words = strcmp(detail, "full") == 0 ? full : compact;
    if (*words == compact && strcmp(detail, "compact") != 0)
        return STG_REFUSE(error, "--detail needs full or compact, not '%s'", detail);
    return STG_OK;
}

static bool takes(const cli_command *command, const char *word)
{
    return cli_find_option(command, word, &(stg_option){0});
}

static void add_words(const cli_command *command, const cli_study_request *request, json_t *entry)
{
    json_t *words = json_object_get(entry, "words");
    bool wanted = false;
    /* The runner asks for JSON itself, and records leave the flag out of their command. */
    for (size_t i = json_array_size(words); i-- > 0;)
        if (strcmp(json_string_value(json_array_get(words, i)), "--json") == 0)
            json_array_remove(words, i);
    for (const char *const *word = request->extra; word && *word; word++) {
        wanted = strncmp(*word, "--", 2) == 0 ? takes(command, *word) : wanted;
        if (wanted)
            json_array_append_new(words, stg_json_string(*word));
    }
    if (request->fresh && json_is_true(json_object_get(entry, "fresh"))) {
        const uint64_t hash = stg_hash_text(stg_hash_text(STG_HASH_START, request->fresh),
                                            stg_json_text(entry, "name"));
        json_array_append_new(words, json_string("--seed"));
        json_array_append_new(words, json_sprintf("%" PRIu64, 1000 + hash % 999999000));
    }
}

static stg_status check_words(const cli_command *command, const json_t *words, stg_error *error)
{
    stg_status status = STG_OK;
    cli_arguments arguments = {0};
    stg_case spec;
    const char **array = stg_study_words(words);
    STG_TRY(STG_ALLOCATED(array, error));
    STG_TRY(cli_parse(command, (int)json_array_size(words) - 1, array + 1, &arguments, error));
    if (cli_has(&arguments, "help"))
        STG_TRY(STG_REFUSE(error, "--help makes no record"));
    status = cli_read_case(&arguments, &spec, error);
done:
    cli_arguments_free(&arguments);
    free(array);
    return status;
}

static stg_status prepare_case(const cli_study_request *request, json_t *entry, stg_error *error)
{
    const char *name = stg_json_text(entry, "words.0");
    const cli_command *command = cli_find_command(name);
    if (!command)
        return STG_REFUSE(error, "unknown command '%s'; see `stagger --help`", name);
    if (takes(command, "--study") || strcmp(name, "list") == 0)
        return STG_REFUSE(error, "`%s` cannot be a case of a study", name);
    if (json_is_true(json_object_get(entry, "fresh")) && !takes(command, "--seed"))
        return STG_REFUSE(error, "`%s` takes no seed, so it cannot be fresh", name);
    add_words(command, request, entry);
    return check_words(command, json_object_get(entry, "words"), error);
}

static stg_status refuse_unknown(const char *name, const char *shipped, stg_error *error)
{
    stg_strings files = stg_folder_list(shipped ? shipped : "", "*.study");
    char known[256] = "";
    for (size_t i = 0; i < files.count; i++)
        snprintf(known + strlen(known), sizeof known - strlen(known), "%.*s, ",
                 (int)(strlen(files.item[i]) - strlen(".study")), files.item[i]);
    stg_strings_free(&files);
    return STG_REFUSE(error, "unknown study '%s'; choose %sor the path of a study file", name,
                      known);
}

stg_status cli_read_study(const cli_study_request *request, json_t **study, stg_error *error)
{
    stg_status status = STG_OK;
    char *shipped = cli_data_path("scripts/studies");
    char *path = stg_study_find(request->study, ".", shipped);
    *study = NULL;
    STG_TRY(path ? stg_study_read(path, shipped, study, error)
                 : refuse_unknown(request->study, shipped, error));
    STG_EACH (entry, json_object_get(*study, "cases")) {
        status = prepare_case(request, entry, error);
        if (status != STG_OK) {
            stg_error_prefix(error, "%s", stg_json_text(entry, "place"));
            break;
        }
    }
done:
    if (status != STG_OK) {
        json_decref(*study);
        *study = NULL;
    }
    free(path);
    free(shipped);
    return status;
}

static stg_status read_runner(const cli_arguments *arguments, stg_runner *runner, stg_error *error)
{
    runner->jobs = (int)cli_value(arguments, "jobs", 0);
    runner->memory_limit = (int64_t)cli_value(arguments, "memory-limit", 0);
    runner->time_limit = cli_value(arguments, "time-limit", 3600);
    runner->sshloginfile = cli_text(arguments, "sshloginfile", NULL);
    runner->slurm = cli_has(arguments, "slurm");
    if (runner->slurm && runner->sshloginfile)
        return STG_REFUSE(error, "--slurm and --sshloginfile both choose the hosts; give one");
    if (runner->slurm && !getenv("SLURM_JOB_ID"))
        return STG_REFUSE(error, "--slurm needs an allocation: run it under sbatch or salloc");
    if (runner->sshloginfile &&
        (!stg_is_file(runner->sshloginfile) || access(runner->sshloginfile, R_OK) != 0))
        return STG_REFUSE(error, "cannot read the list of hosts %s", runner->sshloginfile);
    return STG_OK;
}

stg_status cli_check_study(const cli_arguments *arguments, const cli_study_request *request,
                           stg_error *error)
{
    json_t *study = NULL;
    STG_PROPAGATE(read_runner(arguments, &(stg_runner){0}, error));
    const stg_status status = cli_read_study(request, &study, error);
    json_decref(study);
    return status;
}

stg_status cli_run_study(const cli_arguments *arguments, const cli_study_request *request,
                         const char *folder, json_t **results, stg_error *error)
{
    stg_status status = STG_OK;
    json_t *study = NULL;
    char *self = cli_executable();
    char *script = cli_data_path("scripts/run-study");
    const stg_path scripts = stg_path_folder(script ? script : "");
    stg_runner runner = {.executable = request->executable ? request->executable : self,
                         .scripts = scripts.text,
                         .seconds = request->seconds,
                         .progress = cli_progress};
    *results = NULL;
    /* A limit on file sizes should be an error to report, like a full disk. */
    signal(SIGXFSZ, SIG_IGN);
    STG_TRY(read_runner(arguments, &runner, error));
    STG_TRY(cli_read_study(request, &study, error));
    if (!script || !runner.executable)
        STG_TRY(STG_FAIL(error, "cannot find scripts/run-study, which comes with stagger"));
    STG_TRY(stg_study_run(study, &runner, folder, error));
    STG_TRY(stg_results_load(folder, results, error));
    STG_EACH (note, json_object_get(*results, "notes"))
        fprintf(stderr, "stagger: %s\n", json_string_value(note));
done:
    json_decref(study);
    free(script);
    free(self);
    return status;
}
