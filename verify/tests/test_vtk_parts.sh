#!/usr/bin/env bash
# grade on structured grids, pieces, parts and series, as VTK writes them (vtk/write.py).
# shellcheck source=verify/tests/tap.sh
. "$STAGGER_SOURCE/verify/tests/tap.sh"

cp -r "$STAGGER_SOURCE/verify/tests/vtk/tube" "it's a & b"
cd "it's a & b" || exit
contact=(--left '3,0,1' --right '1,0,1' --x0 0.375)

grade() { "$STAGGER" grade "${contact[@]}" "$@"; }

# is_off_by SCALE FILE OPTION...: write.py adds 1/64, 1/32 and 1/16 of this to rho, u and p.
is_off_by() {
    grade "${@:2}" --json >record.json
    jq -e --argjson by "$1" '.files[0] | .cells == 16 and
        ([.errors.rho * 64, .errors.u * 32, .errors.p * 16] | all(. - $by | fabs < 1e-12))' record.json
}

says() { jq -r '.files[0] | .notes[], .ignored[]' record.json | grep -F -- "$1"; }

refused() {
    expect_status 2 grade "${@:2}" 2>said
    grep -F -- "$1" said
}

# series TIME:FILE...
series() {
    echo '<VTKFile type="Collection"><Collection>'
    for frame; do echo "<DataSet timestep='${frame%%:*}' part='0' file='${frame#*:}'/>"; done
    echo '</Collection></VTKFile>'
}

every_format_gives_the_same_errors() {
    for file in one.* copies-?.pvt? pieces.vtu halves.pvtu blocks.vtm extras*; do is_off_by 1 "$file"; done
    cp one.vti no-extension
    is_off_by 1 no-extension
    is_off_by 0 turned.vti
    says "y is taken for the problem's x"
}

what_is_left_out_is_named_or_counted() {
    is_off_by 1 halves.pvtu
    says '2 cells that are marked as ghosts'
    is_off_by 1 copies-i.pvti
    says '16 cells that repeat'
    is_off_by 1 blocks.vtm
    says 'only left'
    says 'surfaces, or of a lower dimension, are left out: 1'
    for file in extras*; do
        is_off_by 1 "$file"
        for name in words bits colours texture; do says $name; done
    done
}

pieces_that_overlap_with_other_values_are_refused() {
    refused overlap overlap.vtm
}

a_series_gives_the_frame_of_the_time() {
    series 0:at-0.vti 0.1:halves.pvtu 0.2:at-2.vti >a.pvd
    is_off_by 1 a.pvd --time 0.1
    is_off_by 2 a.pvd
    jq -e '.files[0].time == 0.2' record.json
    is_off_by 1 a.pvd --time 0.04
    series 0:at-0.vti 1:one.vti 2:at-2.vti >steps.pvd
    is_off_by 2 steps.pvd --time 0.9
    says 'the last of its 3 frames'
    is_off_by 1 steps.pvd --time 1
    "$STAGGER" run --problem gresho --cells 4x4 --steps 1 --vtk step.vtu >/dev/null
    series 1:absent.vtu 2:step.vtu >gresho.pvd
    "$STAGGER" grade gresho.pvd --problem gresho | grep 'of its 2 frames'
}

a_part_is_read_only_from_the_folder_of_its_index() {
    mkdir in in-other
    cp one.vti in-other
    ln -s ../one.vti in/link.vti
    for part in ../one.vti ../in-other/one.vti link.vti /dev/zero; do
        series "1:$part" >in/a.pvd
        refused 'outside its folder' in/a.pvd
    done
    series 1:in/link.vti >inside.pvd
    is_off_by 1 inside.pvd
    mv halves_1.vtu away
    refused "its part 'halves_1.vtu': No such file" halves.pvtu
}

a_format_that_is_not_read_is_named_with_a_way_out() {
    printf '\211HDF\r\n\032\n\0\0' >data.out
    refused 'is HDF5, which is not read: read it with h5py' data.out
    echo '<?xml version="1.0"?><Xdmf Version="3.0"/>' >data.xml
    refused 'meshio convert' data.xml
    echo 'x rho' | gzip >data
    refused gunzip data
}

check every_format_gives_the_same_errors
check what_is_left_out_is_named_or_counted
check pieces_that_overlap_with_other_values_are_refused
check a_series_gives_the_frame_of_the_time
check a_part_is_read_only_from_the_folder_of_its_index
check a_format_that_is_not_read_is_named_with_a_way_out
