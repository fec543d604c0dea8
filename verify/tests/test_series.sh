#!/usr/bin/env bash
# --vtk FILE.pvd: the frames, their times, and the files that are spared.
# shellcheck source=verify/tests/tap.sh
. "$STAGGER_SOURCE/verify/tests/tap.sh"

run() { "$STAGGER" run --problem manufactured-walls --cells 6x6 --dt 0.0125 "$@"; }

# listed FILE: a line "TIME FILE" for each frame, after holding it against the time in that frame.
listed() {
    /usr/bin/python3 - "$1" <<'END'
import os, sys, meshio, xml.etree.ElementTree as xml
for frame in xml.parse(sys.argv[1]).iter("DataSet"):
    mesh = meshio.read(os.path.join(os.path.dirname(sys.argv[1]), frame.get("file")))
    assert mesh.field_data["TimeValue"][0] == float(frame.get("timestep"))
    assert {"rho", "u", "p_exact", "rho_error"} <= set(mesh.cell_data)
    print("%.6g" % float(frame.get("timestep")), frame.get("file"))
END
}

frames_run_from_the_first_time_to_the_last() {
    mkdir 'a "b"'
    run --vtk 'a "b"/<&>.pvd' --frames 3 --json | jq .digest >framed
    diff <(listed 'a "b"/<&>.pvd') <(printf '%s\n' '0 <&>_0000.vtu' '0.125 <&>_0001.vtu' '0.25 <&>_0002.vtu')
    run --json | jq .digest | cmp - framed
    run --time 0.125 --vtk half.vtu
    grep -v '<!--' 'a "b"/<&>_0001.vtu' | cmp - half.vtu
}

there_is_a_frame_a_step_at_most() {
    run --vtk few.pvd --frames 99 --steps 2
    [[ $(listed few.pvd | cut -d ' ' -f 1 | xargs) == '0 0.0125 0.025' ]]
    run --vtk few.pvd --frames 1
    [[ $(listed few.pvd) == '0.25 few_0000.vtu' && $(echo few_*) == few_0000.vtu ]]
}

a_run_that_starts_again_or_breaks_down_leaves_one_series() {
    "$STAGGER" identities --problem woodward-colella --cells 50 --vtk again.pvd --frames 4 --json | jq -e '.restarts > 0'
    [[ $(grep -c DataSet again.pvd) == 4 ]]
    expect_status 1 "$STAGGER" run --problem toro3 --cfl 3 --vtk broken.pvd --frames 500
    cut -s -d '"' -f 2 <(grep DataSet broken.pvd) | sort --check --unique --general-numeric-sort
}

a_file_of_the_user_is_never_replaced() {
    run --vtk mine_0002.vtu
    cp mine_0002.vtu copy
    expect_status 2 run --vtk mine.pvd --frames 3
    run --vtk mine.pvd --frames 2
    cmp mine_0002.vtu copy
    expect_status 2 run --vtk one.vtu --frames 2
}

grade_reads_the_time_of_either_format() {
    local file
    for file in early.vtu early.vtk; do
        run --time 0.125 --vtk $file
        "$STAGGER" grade $file --problem manufactured-walls | grep -F 'the file says time=0.125'
    done
}

check frames_run_from_the_first_time_to_the_last
check there_is_a_frame_a_step_at_most
check a_run_that_starts_again_or_breaks_down_leaves_one_series
check a_file_of_the_user_is_never_replaced
check grade_reads_the_time_of_either_format
