#!/usr/bin/env bash
# The nightly job under real faults.
# shellcheck source=verify/tests/nightly_support.sh
. "$STAGGER_SOURCE/verify/tests/nightly_support.sh"

echo "small: $small" >one.study
cat >four.study <<EOF
include one
long: run --problem toro3 --cells 2000
checked: identities --problem sod --mesh perturbed --cells 32x4
seeded: fresh run --problem sod --mesh perturbed --cells 32x4
EOF
endless='run --problem sod --cells 10000 --time 1000'

# A machine that goes down kills everything; `kill -9` leaves the cases running.
kill_job() {
    local victims=("$1")
    [[ $2 == alone ]] || mapfile -t -O 1 victims < <(descendants "$1")
    kill -KILL "${victims[@]}" 2>/dev/null || true
    wait "$1" || true
}

sigkill_at_random_moments_resumes_to_identical_records() {
    night calm 01 one.study
    cp -a calm start
    local start=${EPOCHREALTIME/./} seed=${SEED:-1} ways=(alone all)
    night calm 02 four.study
    local span=$((${EPOCHREALTIME/./} - start)) kills=${KILLS:-5}
    echo "SEED=$seed"
    RANDOM=$seed
    for ((k = 0; k < kills; k++)); do
        rm -rf killed && cp -a start killed
        "$STAGGER" nightly --out killed --date 2025-01-02 --study four.study &
        # One moment in each part of the run.
        local moment=$((span * (k * 1000 + RANDOM % 1000) / (kills * 1000)))
        sleep "${moment}e-6"
        kill_job $! "${ways[k % 2]}"
        page_is_whole killed
        diff -r start/nights/2025-01-01 killed/nights/2025-01-01
        night killed 02 four.study
        same_records calm/latest killed/latest
        page_is_whole killed
    done
}

a_resumed_night_keeps_what_was_finished_and_a_second_run_is_refused() {
    printf '%s\n' "small: $small" "endless: $endless" >stuck.study
    night busy 01 one.study
    local before job record inode
    before=$(published busy)
    "$STAGGER" nightly --out busy --date 2025-01-02 --study stuck.study --jobs 2 --time-limit 60 &
    job=$!
    wait_for jq -e '.cases[0].missing == null' busy/unfinished/records/manifest.json
    expect_status 2 night busy 02 one.study 2>refusal
    grep -q 'another run is at work' refusal
    kill_job $job all
    [[ $(published busy) == "$before" ]]
    record=$(basename busy/unfinished/records/small-*)
    inode=$(stat -c '%i %y' "busy/unfinished/records/$record")
    night busy 02 one.study
    [[ $(stat -c '%i %y' "busy/latest/$record") == "$inode" ]]
}

a_night_killed_before_it_was_announced_is_not_counted_twice() {
    night twice 01 one.study
    touch twice/nights/2025-01-01/.unannounced
    night twice 01 one.study
    [[ $(ls twice/nights) == 2025-01-01 ]]
    night twice 01 one.study
    [[ $(readlink twice/latest) == nights/2025-01-01.2/records ]]
}

case_pid() {
    descendants "$1" | xargs -r ps -o pid=,args= -p | awk '$2 ~ /stagger$/ && /--time 1000/ { print $1 }' | grep .
}

says_why() {
    page_is_whole faulty
    for page in mail faulty/index.html faulty/latest/../index.html; do grep -q "$1" "$page"; done
    holds faulty/latest/../night.json '.cases | .[0].state == "pass" and all(.[1:][]; .state == "missing")'
}

a_crash_a_hang_and_a_lack_of_memory_each_fail_alone() {
    printf '%s\n' "small: $small" "endless: $endless" >stuck.study
    expect_status 1 night faulty 01 stuck.study --time-limit 2 >mail 2>&1
    says_why 'time limit of 2 s'
    echo 'too big: run --problem sod --cells 2000x2000' >>stuck.study
    "$STAGGER" nightly --out faulty --study stuck.study --time-limit 120 --memory-limit 200 >mail 2>&1 &
    wait_for case_pid $!
    kill -SEGV "$(case_pid $!)"
    expect_status 1 wait $!
    says_why 'Segmentation fault'
    says_why 'out of memory'
}

is_gone() { [[ $(ps -o stat= -p "$1") != [!Z]* ]]; }

# A terminal sends these to the whole process group.
a_hangup_or_an_interrupt_leaves_nothing_running() {
    echo "endless: $endless" >endless.study
    local signal job left process
    for signal in HUP INT QUIT TERM; do
        setsid env --default-signal "$STAGGER" report --study endless.study --out "hung-$signal" &
        job=$!
        wait_for case_pid $job
        mapfile -t left < <(descendants $job)
        kill -s $signal -- -$job
        for process in "${left[@]}"; do wait_for is_gone "$process"; done
    done
}

a_build_that_changes_before_the_resume_is_not_mixed_in() {
    other_build new
    night mixed 01 four.study
    mv mixed/nights/2025-01-01 mixed/unfinished
    rm mixed/unfinished/records/long-*
    STAGGER=new/bin/stagger night mixed 01 four.study
    jq -s . mixed/latest/*.json >all.json
    holds all.json 'length == 5 and all(.build.revision | startswith("new"))'
}

damage_to_one_night_leaves_the_others_whole() {
    for day in 01 02 03; do night hurt $day one.study; done
    truncate -s 100 hurt/nights/2025-01-02/night.json hurt/nights/2025-01-03/records/small-*
    cp -a hurt/nights hurt-nights
    night hurt 04 one.study
    page_is_whole hurt
    grep -q 'its numbers are damaged' hurt/index.html
    for day in 01 02 03; do diff -r {hurt-nights,hurt/nights}/2025-01-$day; done
    truncate -s 100 hurt/accepted/small-*
    expect_status 1 night hurt 05 one.study 2>causes
    grep -q 'drift is unknown' causes
    "$STAGGER" nightly --out hurt --accept
    night hurt 06 one.study
}

fill_a_small_disk() {
    set -eo pipefail
    mount -t tmpfs -o size=16m none disk
    night disk/site 01 one.study
    local before bundle
    before=$(published disk/site)
    bundle=$(du -kc --apparent-size "$STAGGER"{,-float,-long-double} | tail -n 1 | cut -f 1)
    # Room for nothing, for part of the programs' copies, and for only some of the records.
    for room in 0 100 $((bundle + 100)); do
        cat /dev/zero >disk/filler 2>/dev/null || truncate -s "-${room}K" disk/filler
        if night disk/site 02 four.study 2>cause; then false; fi
        grep -q 'No space left' cause
        [[ $(published disk/site) == "$before" ]]
    done
    cat /dev/zero >disk/filler 2>/dev/null || true
    if "$STAGGER" nightly --out disk/site --date 2025-01-09 --site-only; then false; fi
    [[ $(published disk/site) == "$before" ]]
    rm disk/filler
    night disk/site 02 four.study
    same_records calm/latest disk/site/latest
}

a_full_disk_leaves_the_site_whole() {
    mkdir disk
    if unshare -rm mount -t tmpfs none disk; then
        unshare -rm bash -c "$(declare -f); fill_a_small_disk"
    fi
    # Where mounting is not allowed, a limit on file sizes is the only full disk to be had.
    night disk/site 01 one.study
    local before
    before=$(published disk/site)
    if (ulimit -f 8 && night disk/site 02 four.study) 2>cause; then false; fi
    grep -q 'File too large' cause
    if (ulimit -f 1 && "$STAGGER" nightly --out disk/site --site-only) 2>cause; then false; fi
    [[ $(published disk/site) == "$before" ]]
    night disk/site 02 four.study
}

a_night_in_the_future_is_refused() {
    expect_status 2 "$STAGGER" nightly --out early --study one.study --date "$(date -d '2 days' +%F)" 2>cause
    grep 'is after today' cause
    "$STAGGER" nightly --out early --study one.study
}

# Root is held to a folder's permissions only without these capabilities.
a_site_that_cannot_be_written_says_so() {
    local user=() site
    ((EUID != 0)) || user=(setpriv '--bounding-set=-dac_override,-dac_read_search')
    night locked 01 one.study
    chmod a-w locked
    for site in locked locked/new/site; do
        expect_status 2 "${user[@]}" "$STAGGER" nightly --out "$site" --study one.study 2>cause
        grep "locked.*: Permission denied" cause
    done
    chmod u+w locked
}

odd_characters_stay_text() {
    # shellcheck disable=SC2016
    local site='-a "b" it'\''s $(touch ran) {} é' name='<b>&amp; $(touch ran) `touch ran` {1} ../x'
    mkdir "./$site.in"
    printf '%s\n' "$name: $small --source '\$(touch ran)'" "$name 2: $small" >"./$site.in/a.study"
    expect_status 1 night "$site" 01 "./$site.in/a.study"
    page_is_whole "./$site"
    grep -qF '&lt;b&gt;&amp;amp; $' "./$site/index.html"
    expect_status 1 grep -qF '<b>&' "./$site/index.html"
    xmllint --noout "./$site"/trends/*.svg
    holds "./$site/latest/../night.json" '[.cases[].state] == ["missing", "pass"]'
    [[ -z $(find . -name ran) ]]
}

check sigkill_at_random_moments_resumes_to_identical_records
check a_resumed_night_keeps_what_was_finished_and_a_second_run_is_refused
check a_night_killed_before_it_was_announced_is_not_counted_twice
check a_crash_a_hang_and_a_lack_of_memory_each_fail_alone
check a_hangup_or_an_interrupt_leaves_nothing_running
check a_build_that_changes_before_the_resume_is_not_mixed_in
check damage_to_one_night_leaves_the_others_whole
check a_full_disk_leaves_the_site_whole
check a_night_in_the_future_is_refused
check a_site_that_cannot_be_written_says_so
check odd_characters_stay_text
