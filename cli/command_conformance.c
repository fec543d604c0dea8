/* `conformance`: what any scheme must do, whoever wrote it. */
#include <errno.h>
#include <signal.h>
#include <sys/time.h>
#include <time.h>

#include "cli/cli.h"
#include "reports/terminal/print.h"
#include "verify/conformance/conformance.h"
#include "verify/record/conformance.h"

/* The linker's names for the two ends of the program's variables: see end(3). */
extern char data_start[], end[];

/* About the time that a batch takes. */
enum { STALL_MICROSECONDS = 40 };

static void set_timer(suseconds_t microseconds)
{
    setitimer(ITIMER_REAL, &(struct itimerval){.it_value.tv_usec = microseconds}, NULL);
}

/* Stops the thread wherever it is, so that the others overtake it even on a single core. */
static void stall(int signal)
{
    const int was = errno;
    (void)signal;
    nanosleep(&(struct timespec){.tv_nsec = 1000L * STALL_MICROSECONDS}, NULL);
    set_timer(STALL_MICROSECONDS);
    errno = was;
}

static void inject_stalls(bool on)
{
    sigaction(SIGALRM,
              &(struct sigaction){.sa_handler = on ? stall : SIG_IGN, .sa_flags = SA_RESTART},
              NULL);
    set_timer(on ? STALL_MICROSECONDS : 0);
}

static stg_status run(const cli_arguments *arguments, json_t **record, stg_error *error)
{
    const stg_race_probes probes = {data_start, end, inject_stalls};
    stg_case spec;
    stg_promises promises;
    if (cli_has(arguments, "viscosity") || cli_has(arguments, "threads"))
        return STG_REFUSE(error, "the suite sets --viscosity and --threads itself");
    if (cli_has(arguments, "list")) {
        *record = stg_variants_record();
        return STG_ALLOCATED(*record, error);
    }
    STG_PROPAGATE(cli_read_case(arguments, &spec, error));
    STG_PROPAGATE(stg_promises_of(&spec, &promises, error));
    spec.progress = NULL;
    stg_checks checks = {0}, departures = {0};
    const stg_status status =
        stg_conformance_run(&spec, &promises, &probes, &checks, &departures, error);
    *record = stg_conformance_record(spec.scheme, &checks, &departures);
    stg_checks_free(&checks);
    stg_checks_free(&departures);
    return status == STG_OK ? STG_ALLOCATED(*record, error) : status;
}

static const stg_option options[] = {
    {"p-inf", "X", "the gas's stiffness (0; 0.7 with --gas)", STG_NOT_NEGATIVE},
    {"covolume", "B", "the gas's covolume (0; 0.1 with --gas)", STG_NUMBER_VALUE, 0, 0.2},
    {"seed", "N", "seeds the meshes and the states (1)", STG_SEED},
    {"list", NULL, "name the variants that `make validate` tries: NAME|OPTIONS|TRAITS"},
    {0}};

extern const cli_command cli_conformance;
const cli_command cli_conformance = {
    .name = "conformance",
    .summary = "Tests a scheme's symmetries, units, threads and all that it declares.",
    .example = "stagger conformance --scheme muscl",
    .case_options = STG_SCHEME_OPTION | STG_THREAD_OPTION,
    .options = {options},
    .run = run,
    .print = stg_print_conformance,
};
