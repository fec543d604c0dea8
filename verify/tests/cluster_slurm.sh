#!/usr/bin/env bash
# --slurm, against a munged, a slurmctld and two slurmd of this test's own, on loopback.

# Slurm listens where the host's name points. Namespaces make that loopback on any machine, and end
# every daemon with the test. Without the right to make them, the name must point there already.
isolate=(unshare --net --uts --pid --mount-proc --kill-child)
if (($$ != 1)) && "${isolate[@]}" true 2>/dev/null; then
    exec "${isolate[@]}" "$0" isolated
elif [[ ${1:-} == isolated ]]; then
    hostname localhost
    ip link set lo up
    # getaddrinfo() gives no IPv4 address on a machine whose only one is 127.0.0.1.
    ip address add 127.0.0.2/8 dev lo
elif [[ $(getent ahostsv4 "$(hostname)") != 127.* ]]; then
    echo "not ok 1 - this test needs root, or a host name that stands for a loopback address"
    exit 1
fi

# shellcheck source=verify/tests/nightly_support.sh
. "$STAGGER_SOURCE/verify/tests/nightly_support.sh"

unset "${!SLURM_@}" "${!SBATCH_@}" "${!SALLOC_@}" "${!SRUN_@}"
cluster=$PWD/cluster
export SLURM_CONF=$cluster/slurm.conf STAGGER_CHECKOUT=$STAGGER_SOURCE
job_script=$STAGGER_SOURCE/scripts/schedule/stagger-nightly.sbatch
daemons=()

write_configuration() {
    local port=$((20000 + RANDOM % 10000))
    cat >"$SLURM_CONF" <<END
ClusterName=test
SlurmctldHost=$(hostname -s)
SlurmctldPort=$port
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
AuthInfo=socket=$cluster/socket,cred_expire=5
StateSaveLocation=$cluster/state
SlurmctldPidFile=$cluster/slurmctld.pid
SlurmdSpoolDir=$cluster/%n
SlurmdPidFile=$cluster/%n.pid
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_Core_Memory
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
NodeName=DEFAULT CPUs=2 RealMemory=8192
NodeName=one NodeHostname=$(hostname -s) Port=$((port + 1))
NodeName=two NodeHostname=$(hostname -s) Port=$((port + 2))
PartitionName=all Nodes=one,two Default=YES
END
}

start() {
    "$@" >>"$cluster/log" 2>&1 &
    daemons+=($!)
}

nodes_are_idle() { [[ $(sinfo --noheader --format '%D %t') == '2 idle' ]]; }
queue_is_empty() { [[ -z $(squeue --noheader) ]]; }
cancel_all() { scancel --me && wait_for queue_is_empty; }

start_cluster() {
    mkdir -p "$cluster"/{state,one,two}
    write_configuration
    /usr/sbin/mungekey --create --keyfile="$cluster/key"
    start /usr/sbin/munged --foreground --force --key-file="$cluster/key" \
        --socket="$cluster/socket" --pid-file="$cluster/munged.pid" --seed-file="$cluster/seed"
    wait_for test -S "$cluster/socket"
    start /usr/sbin/slurmctld -D
    start /usr/sbin/slurmd -D -N one
    start /usr/sbin/slurmd -D -N two
    wait_for nodes_are_idle
}

trap 'kill "${daemons[@]}"; wait' EXIT
start_cluster || { cat "$cluster/log" && exit 1; }

mkdir "user's files"
"$STAGGER" mesh --mesh perturbed --cells 8x8 --out "user's files/a mesh.msh" >/dev/null
study="user's files/a.study"
cat >"$study" <<EOF
small: $small
<a> & \$(b) %j: run --problem sod --mesh 'a mesh.msh'
refused: control identities --problem sod --cells 32x4 --source off
held: run --problem toro3 --cells 40
EOF
night here 01 "$study" >/dev/null

# Each case runs under `timeout`. This one keeps the toro cases waiting while the file `hold` exists.
mkdir bin
cat >bin/timeout <<EOF
#!/bin/sh
case \$* in *toro*)
    echo \$SLURM_JOB_ID.\$SLURM_STEP_ID >>'$PWD/held'
    while [ -e '$PWD/hold' ]; do sleep 0.2; done
esac
exec '$(command -v timeout)' "\$@"
EOF
chmod +x bin/timeout
PATH=$PWD/bin:$PATH

hold() {
    trap 'rm -f hold held; cancel_all' EXIT
    touch hold
}

# submit SITE: prints the number of the job.
submit() {
    sbatch --parsable --nodes=2 --ntasks=2 --output="$PWD/night.log" "$job_script" \
        --study "$study" --out "$1" --date 2025-01-01
}

has_records() { holds "$1/manifest.json" "[.cases[] | select(.missing | not)] | length == $2"; }
has_lines() { [[ $(wc -l <"$1") == "$2" ]]; }
job_is() { scontrol show job "$1" | grep -E "$2"; }

every_core_takes_a_case_and_all_listen_on_loopback() {
    hold
    printf 'case %s: run --problem toro1 --cells 2%s\n' {0..3}{,} >four.study
    salloc --nodes=2 --ntasks=4 --mem=1G \
        "$STAGGER" report --slurm --study four.study --out four --records-only &
    wait_for has_lines held 4
    ss -Hltunp | grep -E '"(slurm[a-z]*|munged|srun|salloc)"' >sockets
    grep -q srun sockets
    awk '$5 !~ /^127\./ { print; exit 1 }' sockets
    rm hold
    wait $!
    holds four/records/manifest.json '[.cases[].host] | sort == ["one", "one", "two", "two"]'
}

a_killed_step_is_a_missing_case() {
    hold
    local job
    job=$(submit killed)
    wait_for test -s held
    scancel --signal=KILL "$(<held)"
    wait_for queue_is_empty
    job_is "$job" 'ExitCode=1:0'
    holds killed/latest/manifest.json '[.cases[] | select(.missing)] |
        length == 1 and .[0].name == "held" and (.[0].missing | test("step was killed"))'
}

a_job_that_meets_its_time_limit_resumes_and_has_the_same_bits() {
    hold
    local job site="it's resumed"
    job=$(submit "$site")
    wait_for has_records "$site/unfinished/records" 3
    scontrol update job "$job" TimeLimit=2
    wait_for job_is "$job" JobState=PENDING
    [[ ! -e $site/index.html ]]
    scontrol update job "$job" TimeLimit=60
    rm hold
    wait_for queue_is_empty
    job_is "$job" 'Restarts=1 .*ExitCode=0:0'
    same_records here/latest "$site/latest"
    [[ $(grep -c 'problem sod' "$site/latest/joblog.tsv") == 3 ]]
}

the_end_of_the_allocation_is_no_fault_of_the_cases() {
    hold
    salloc --ntasks=1 --no-shell
    SLURM_JOB_ID=$(squeue --noheader --format %A)
    export SLURM_JOB_ID
    expect_status 2 night ended 01 "$study" --slurm 2>causes &
    wait_for test -s held
    scancel "$SLURM_JOB_ID"
    wait $!
    grep 'has ended; the same command resumes' causes
    expect_status 2 night ended 01 "$study" --slurm 2>causes
    grep 'is not running' causes
    [[ ! -e ended/index.html ]]
}

# The last task has the id of the whole array, under which squeue lists the waiting first one too.
a_task_of_an_array_runs_whatever_the_users_squeue_shows() {
    cancel_all
    echo "small: $small" >one.study
    local job
    job=$(SQUEUE_STATES=PENDING SQUEUE_PARTITION=other sbatch --parsable --hold --array=1-2 \
        --ntasks=1 --mem=1G --wrap "'$STAGGER' report --slurm --study one.study --out array")
    scontrol update job "${job}_1" Comment=split
    scontrol release "${job}_2"
    wait_for test -s array/index.html
    cancel_all
}

a_node_that_cannot_run_the_build_stops_the_study_at_once() {
    mkdir old
    # shellcheck disable=SC2016 # for the node's shell
    printf '%s\n' '#!/bin/sh' '[ $SLURMD_NODENAME = one ] || kill -ILL $$' >old/timeout
    chmod +x old/timeout
    PATH=$PWD/old:$PATH expect_status 2 salloc --nodes=2 --mem=1G \
        "$STAGGER" report --slurm --study "$study" --out unfit 2>causes
    grep 'make ARCH=' causes
}

check every_core_takes_a_case_and_all_listen_on_loopback
check a_killed_step_is_a_missing_case
check a_job_that_meets_its_time_limit_resumes_and_has_the_same_bits
check the_end_of_the_allocation_is_no_fault_of_the_cases
check a_task_of_an_array_runs_whatever_the_users_squeue_shows
check a_node_that_cannot_run_the_build_stops_the_study_at_once
