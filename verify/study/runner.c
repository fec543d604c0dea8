/*
 * Jobs write nothing into the results folder. They print their records, and this process alone
 * stores them, so that jobs left over from a killed run cannot disturb the run that resumes it.
 */
#include "verify/study/runner.h"

#include <math.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/folder.h"
#include "base/hash.h"
#include "base/process.h"
#include "base/text.h"
#include "verify/record/check.h"
#include "verify/record/query.h"
#include "verify/study/results.h"

#define WORK ".stagger-work"

enum { STEP_LOST = -1, TIMED_OUT = 124, SIGNALLED = 128 };

typedef struct {
    const stg_runner *runner;
    const char *folder;
    json_t *manifest;
    json_t *printed; /* the last JSON object that a job printed */
    size_t finished, total;
} study_run;

/* Returns a new string that says why the job's record cannot stand, or NULL if it can. */
static char *why_rejected(const study_run *run, int exit_status, const char *complaint)
{
    const json_t *checks = json_object_get(run->printed, "checks");
    const int deserved = !checks || stg_recorded_pass(checks) ? STG_OK : STG_FAILED;
    const int signal_number = exit_status - SIGNALLED;
    if (run->printed && exit_status == deserved)
        return NULL;
    if (exit_status == STEP_LOST)
        return stg_format("its Slurm step was killed or could not start: %s", complaint);
    if (exit_status == TIMED_OUT)
        return stg_format("stopped at the time limit of %g s", run->runner->time_limit);
    if (signal_number == SIGKILL)
        return stg_format("killed by SIGKILL, as happens when memory runs out");
    if (signal_number == SIGILL)
        return stg_format("the host cannot run this build's instructions; try `make ARCH=`");
    if (signal_number > 0 && signal_number < SIGRTMIN)
        return stg_format("crashed with signal %d (%s)%s%s", signal_number,
                          strsignal(signal_number), *complaint ? ": " : "", complaint);
    return stg_format("exit status %d %s%s%s", exit_status,
                      run->printed ? "contradicts its record" : "and no record",
                      *complaint ? ": " : "", complaint);
}

static stg_status store(study_run *run, json_t *entry, stg_error *error)
{
    const stg_path path = stg_path_in(run->folder, stg_json_text(entry, "file"));
    STG_PROPAGATE(stg_json_write(path.text, run->printed, error));
    json_object_del(entry, "missing");
    json_object_set(entry, "command", json_object_get(run->printed, "command"));
    if (!json_object_get(run->manifest, "build")) {
        json_t *build = json_deep_copy(json_object_get(run->printed, "build"));
        json_object_del(build, "precision");
        json_object_del(build, "epsilon");
        json_object_set_new(run->manifest, "build", build);
    }
    return STG_OK;
}

static stg_status save_manifest(const study_run *run, stg_error *error)
{
    return stg_json_write(stg_path_in(run->folder, STG_MANIFEST).text, run->manifest, error);
}

/* The text is "INDEX STATUS MILLISECONDS HOST COMPLAINT...", as run-case prints it. */
static stg_status finish_case(study_run *run, char *text, stg_error *error)
{
    json_t *entry =
        json_array_get(json_object_get(run->manifest, "cases"), strtoul(text, &text, 10));
    const int exit_status = (int)strtol(text, &text, 10);
    const double seconds = (double)strtol(text, &text, 10) / 1000;
    text += strspn(text, " ");
    const char *host = strsep(&text, " ");
    if (!entry)
        return STG_OK;
    json_object_set_new(entry, "seconds", stg_json_real(seconds));
    if (run->runner->sshloginfile || (run->runner->slurm && exit_status != STEP_LOST))
        json_object_set_new(entry, "host", stg_json_string(host));
    char *missing = why_rejected(run, exit_status, text ? text : "");
    if (missing)
        json_object_set_new(entry, "missing", stg_json_string(missing));
    else
        STG_PROPAGATE(store(run, entry, error));
    free(missing);
    if (run->runner->progress && ++run->finished < run->total)
        run->runner->progress((double)run->finished / (double)run->total);
    return save_manifest(run, error);
}

static stg_status collect(study_run *run, FILE *stream, stg_error *error)
{
    stg_status status = STG_OK;
    char *line = NULL;
    size_t capacity = 0;
    while (status == STG_OK && getline(&line, &capacity, stream) > 0) {
        line[strcspn(line, "\n")] = '\0';
        if (strncmp(line, "@note ", 6) == 0)
            json_array_append_new(json_object_get(run->manifest, "notes"),
                                  stg_json_string(line + 6));
        else if (strncmp(line, "@error ", 7) == 0)
            status = STG_REFUSE(error, "%s", line + 7);
        else if (strncmp(line, "@broke ", 7) == 0)
            status = STG_FAIL(error, "%s", line + 7);
        else if (strncmp(line, "@end ", 5) == 0)
            status = finish_case(run, line + 5, error);
        if (*line) {
            json_decref(run->printed);
            run->printed = *line == '{' ? json_loads(line, 0, NULL) : NULL;
        }
    }
    free(line);
    return status;
}

static stg_status run_jobs(study_run *run, const stg_path *bundle, stg_error *error)
{
    const stg_runner *runner = run->runner;
    stg_path script = stg_path_in(runner->scripts, "run-study");
    stg_path hosts = runner->sshloginfile ? stg_path_in(".", runner->sshloginfile) : (stg_path){""};
    stg_phrase where = stg_phrase_of("%s", runner->slurm ? "slurm" : *hosts.text ? "ssh" : "here");
    stg_digits jobs = stg_shortest(runner->jobs);
    stg_digits seconds = stg_shortest(runner->time_limit);
    stg_digits memory = stg_shortest((double)runner->memory_limit);
    const char *const words[] = {script.text, bundle->text, jobs.text,  seconds.text,
                                 memory.text, where.text,   hosts.text, NULL};
    int ends[2];
    STG_PROPAGATE(stg_pipe(ends, error));
    stg_process process = {words, STG_INHERIT, ends[1], STG_INHERIT, .policy = STG_TERMINATE};
    const bool started = stg_process_start(&process, error) == STG_OK;
    close(ends[1]);
    process.output = STG_INHERIT;
    FILE *stream = started ? fdopen(ends[0], "r") : NULL;
    stg_status status = stream ? collect(run, stream, error) : STG_FAILED;
    if (started && status != STG_OK)
        kill(process.child, SIGTERM);
    if (stream)
        fclose(stream);
    else
        close(ends[0]);
    const bool stopped_early = started && *stg_process_wait(&process, INFINITY).text;
    if (runner->progress)
        runner->progress(1);
    if (status == STG_OK)
        status = save_manifest(run, error);
    if (status == STG_OK && stopped_early)
        status = STG_FAIL(error, "%s stopped early; see %s/parallel.log", script.text, run->folder);
    return status;
}

/* The same for each run in this folder, so that a resumed run clears its copy on other hosts. */
static stg_path bundle_path(const char *folder)
{
    stg_path absolute = {""};
    char name[256] = "";
    gethostname(name, sizeof name - 1);
    const uint64_t hash = stg_hash_text(stg_hash_text(STG_HASH_START, name),
                                        realpath(folder, absolute.text) ? absolute.text : folder);
    snprintf(name, sizeof name, WORK "/.stagger-%s", stg_hash_digits(hash).text);
    return stg_path_in(folder, name);
}

/* Removes the files that a killed run was writing. */
static void remove_drafts(const char *folder, const char *pattern)
{
    stg_strings drafts = stg_folder_list(folder, pattern);
    for (size_t i = 0; i < drafts.count; i++)
        unlink(stg_path_in(folder, drafts.item[i]).text);
    stg_strings_free(&drafts);
}

stg_status stg_study_run(const json_t *study, const stg_runner *runner, const char *folder,
                         stg_error *error)
{
    stg_status status = STG_OK;
    study_run run = {.runner = runner, .folder = folder};
    const stg_path work = stg_path_in(folder, WORK);
    int lock = -1;
    STG_PROPAGATE(stg_results_claim(folder, error));
    STG_PROPAGATE(stg_folder_lock(folder, &lock, error));
    stg_path bundle = bundle_path(folder);
    stg_folder_remove(work.text);
    remove_drafts(folder, STG_MANIFEST ".[0-9]*.part");
    remove_drafts(folder, STG_RECORD_NAME ".json.[0-9]*.part");
    /* Cases run from a copy, so that a rebuild in mid-run cannot mix two builds. */
    STG_TRY(stg_plan_bundle(study, runner, bundle.text, error));
    STG_TRY(stg_plan_manifest(study, stg_path_in(bundle.text, "stagger").text, folder,
                              &run.manifest, error));
    STG_TRY(save_manifest(&run, error));
    STG_EACH (entry, json_object_get(run.manifest, "cases"))
        run.total += json_object_get(entry, "missing") != NULL;
    STG_TRY(stg_plan_jobs(study, run.manifest, runner, stg_path_in(work.text, "jobs").text, error));
    if (run.total > 0)
        status = run_jobs(&run, &bundle, error);
done:
    stg_folder_remove(work.text);
    json_decref(run.manifest);
    json_decref(run.printed);
    close(lock);
    return status;
}
