#!/usr/bin/env bash
# Slips in each of the manual's five recipes, and right variants beside them, in one copy of the
# tree. Each is an entry of its own in the tables, so that one build serves them all.
# shellcheck source=verify/tests/tap.sh
. "$STAGGER_SOURCE/verify/tests/tap.sh"
export NO_INSTALL=1

copy_built tree
cd tree || exit
cp "$STAGGER_SOURCE/verify/tests/released/add-a-limiter.txt" released.sh

# enter NAME SOURCE SED_SCRIPT: the edited recipe becomes the choice NAME.
enter() {
    local name=$1 symbol=stg_${1//-/_} type old
    read -r _ type old _ < <(grep '^const stg_' "$2")
    sed -e "$3" "$2" >edited.c
    if [[ -n $3 ]] && cmp -s edited.c "$2"; then echo "not ok - $name edits nothing"; fi
    sed -e "s/$old/$symbol/" -e "/^const stg_/,\$ s/\"$(tr _ - <<<"${old#stg_}")\"/\"$name\"/" edited.c >"scheme/$symbol.c"
    if [[ $type == stg_variant ]]; then
        sed -i -e "s/^extern const stg_variant /&$symbol, /" -e "s/^    NULL,\$/    \\&$symbol,\n&/" scheme/variants.c
    else
        sed -i -e "/^extern const $type /,/NULL/ { s/^extern const $type /&$symbol, /; s/^    NULL,\$/    \\&$symbol.about,\n&/ }" scheme/tables.c
    fi
}

# slip NAME CHECK SOURCE SED_SCRIPT: that check must fail. right NAME SOURCE SED_SCRIPT: none may.
slip() { enter "$1" "$3" "$4" && echo "$1 $2" >>"../$kind.slips"; }
right() { enter "$@" && echo "$1" >>../right; }

options_of() { build/stagger conformance --list | awk -F '|' -v name="$1" '$1 == name { print $2 }'; }

# The released recipe works on whole batches, which leaves the most room for a slip.
sed -i 's|scheme/minmod.c|minmod.c|; /^sed -i -e/,+1d' released.sh
sh -e released.sh
recipe=docs/recipes

kind=limiter
slip half-slope face-order $recipe/van_leer.c 's/? 2 \* behind/? behind/'
slip rising-only face-order $recipe/van_leer.c 's/behind \* ahead > 0/behind > 0 \&\& ahead > 0/; s/ .order = 2,//; s/.mid_step = true,\?//'
slip boastful face-order $recipe/van_leer.c 's/order = 2/order = 3/'
slip too-steep bounded $recipe/van_leer.c 's/? 2 \* behind.*:/? (behind + ahead) \/ 2 :/'
slip at-a-tie bounded $recipe/van_leer.c 's/return /&behind + ahead == 0 ? ahead : /'
slip threshold units $recipe/van_leer.c 's/ahead > 0/ahead > 1e-12/'
slip sign-along-z mirror minmod.c 's/const int side = uA\[i\] < 0;/const int side = (uA[i] < 0) != (mesh->dimension == 3 \&\& mesh->area[2][f] * uA[i] < -0.9 * fabs(uA[i]) * stg_face_measure(mesh, f));/'
slip local-face cell-order minmod.c 's/if (opposite < 0)/if (opposite < 0 || j == 5)/'
slip fixed-gamma gamma minmod.c 's/(solver->gamma - 1)/0.4/'
slip first-batch batches minmod.c 's/rho_face\[i\] = limited(solver->old.rho, back,/rho_face[i] = limited(solver->old.rho, faces->first < STG_LANES ? back : cell_behind(mesh, mesh->face_cell[side][i], mesh->face_local[side][i]),/'
scratch='s/^    for (int i = 0; i < faces->count; i++) {/    for (int i = 0; i < faces->count; i++) scratch[i] = uA[i];\n&/; s/side = uA\[i\]/side = scratch[i]/'
slip static-scratch static-storage minmod.c "s/^    const stg_mesh \*mesh = solver->mesh;/& static volatile stg_real scratch[STG_LANES];/; $scratch"
slip shared-scratch threads minmod.c "s/^    const stg_mesh \*mesh = solver->mesh;/& volatile stg_real *scratch = solver->by_cell[0];/; $scratch; s/^    .face_values =/    .cell_values = 1,\n&/; s/scratch\[i\] = uA/if (mesh->cells >= STG_LANES) &/; s/side = scratch\[i\]/side = (mesh->cells >= STG_LANES ? scratch[i] : uA[i])/"
right released minmod.c ''
right van-leer $recipe/van_leer.c ''
right barth $recipe/barth.c ''
right superbee $recipe/van_leer.c 's/? 2 \* behind.*:/? copysign(stg_max(stg_min(2 * fabs(behind), fabs(ahead)), stg_min(fabs(behind), 2 * fabs(ahead))), ahead) :/'
right koren $recipe/van_leer.c 's/order = 2/order = 3/; s/? 2 \* behind.*:/? copysign(stg_min(fabs(behind + 2 * ahead) \/ 3, 2 * stg_min(fabs(behind), fabs(ahead))), ahead) :/'
right guarded $recipe/van_leer.c 's/(behind + ahead)/(behind + ahead + 1e-30F)/'
right own-scratch minmod.c "s/^    const stg_mesh \*mesh = solver->mesh;/& static _Thread_local volatile stg_real scratch[STG_LANES];/; $scratch"
enter downwind minmod.c 's/side = uA\[i\] < 0/side = uA[i] >= 0/; s/^    .face_values =/    .may_give_negative_R = true,\n&/'

kind=viscosity
slip wrong-way compression-only $recipe/landshoff.c 's/-K.div_u/K.div_u/'
slip negative dual-values $recipe/landshoff.c 's/stg_max(-K.div_u, 0)/-K.div_u/; s/, .compression_only = true//'
slip no-size units $recipe/landshoff.c 's/K.size \* //'
slip twice-rho units $recipe/landshoff.c 's/return /&K.rho * /'
heat='s/^STG_VISCOSITY.*/static void at(const stg_solver *solver, stg_cell K) { const stg_viscous_cell V = stg_viscous_cell_of(solver, K); solver->chosen.shock_speed[K.work] = stg_min(V.c \/ 2, V.size * stg_max(solver->LEVEL.S[K.id], 0) \/ (solver->volume[K.id] * V.rho * V.c * V.c)); }\nSTG_OWN_CELL_LOOP(speeds, at)/; s/, .compression_only = true//'
slip stale-heat restart $recipe/landshoff.c "${heat/LEVEL/new}"
right last-heat $recipe/landshoff.c "${heat/LEVEL/old}"
right landshoff $recipe/landshoff.c ''
right switched $recipe/landshoff.c 's/return .*/return squeeze > K.c \/ 100 ? K.c \/ 2 : 0;/'

kind=gas
slip fixed-sound thermodynamics $recipe/virial.c 's/sqrt((gas.gamma - 1)/sqrt(0.4/'
slip ideal-sound thermodynamics $recipe/virial.c 's/(2 \* Z - 1 + /(Z + /'
slip no-inverse thermodynamics $recipe/virial.c '/return p \//s/1 + gas/1 - gas/'
slip always-air ideal-limit $recipe/virial.c 's/gas.gamma/1.4/g'
right virial $recipe/virial.c ''

kind=source
slip short-share source $recipe/by_mass.c 's/+ sigma.other.mass/+ 1.000001 * sigma.other.mass/'
slip by-density source $recipe/by_mass.c 's/return sigma.own.mass/return sigma.own.rho * sigma.other.volume/'
slip overdrawn source $recipe/by_mass.c 's/return \(.*\);/return 20 * \1 - 9.5F;/'
right by-mass $recipe/by_mass.c ''

kind=stepping
slip one-stage time-order $recipe/heun.c 's/(\*mean + value) \/ 2/(2 * *mean + value) \/ 3/'
slip flat-kinetic swapped-axes $recipe/heun.c 's/psi += F/if (c < 2) &/'
slip lost-heat total-energy $recipe/heun.c 's/solver->source->w/0.999F * &/'
slip cold-trial time-order $recipe/heun.c 's/solver->source->w/!trial * &/'
slip own-gamma gas-law $recipe/heun.c 's/pressure(solver->gas,/pressure((stg_constants){.gamma = 1.4},/'
right heun $recipe/heun.c ''

# shellcheck disable=SC2046 # the options are words
conformance() { build/stagger conformance $(options_of "$1") --json >../record.json; }

each_fails_its_check() {
    local name check missed=()
    while read -r name check; do
        if conformance "$name" 2>../said || ! grep -q "^FAIL $check: " ../said; then
            missed+=("$name")
            cat ../said
        fi
    done <"../$1.slips"
    echo "missed: ${missed[*]}"
    ((${#missed[@]} == 0))
}

the_slips_build() { make build/stagger; }
slips_in_a_limiter_are_found() { each_fails_its_check limiter; }
slips_in_a_viscosity_are_found() { each_fails_its_check viscosity; }
slips_in_a_gas_law_are_found() { each_fails_its_check gas; }
slips_in_a_source_are_found() { each_fails_its_check source; }
slips_in_a_time_scheme_are_found() { each_fails_its_check stepping; }

a_race_is_found_on_a_single_core() {
    local core
    core=$(taskset --cpu-list --pid $$ | sed 's/.*: //; s/[-,].*//')
    for _ in 1 2 3 4 5; do
        expect_status 1 taskset --cpu-list "$core" build/stagger conformance --scheme shared-scratch --json >../record.json
        jq -e '[.checks[] | select(.status == "fail").name] == ["threads"]' ../record.json
    done
}

right_variants_raise_no_alarm() {
    local name
    while read -r name; do
        echo "$name must pass"
        conformance "$name"
        jq -e '.departures == []' ../record.json
    done <../right
}

# validate_only NAME: scripts/validate, with upwind and that variant alone in the tree.
validate_only() {
    cp "$STAGGER_SOURCE/scheme/tables.c" scheme/
    sed "/^    &stg_\(muscl\|centred\|random\),/d; s/^extern const stg_variant /&stg_$1, /; s/^    NULL,\$/    \&stg_$1,\n&/" \
        "$STAGGER_SOURCE/scheme/variants.c" >scheme/variants.c
    grep '^orders, sod, segments' "$STAGGER_SOURCE/scripts/studies/validate.study" >scripts/studies/validate.study
    scripts/validate >../said 2>&1
}

a_flag_for_R_does_not_excuse_a_breakdown() {
    expect_status 1 validate_only downwind
    grep '^FAIL orders, sod, segments (downwind): completed' ../said
}

check the_slips_build
check slips_in_a_limiter_are_found
check slips_in_a_viscosity_are_found
check slips_in_a_gas_law_are_found
check slips_in_a_source_are_found
check slips_in_a_time_scheme_are_found
check a_race_is_found_on_a_single_core
check right_variants_raise_no_alarm
check a_flag_for_R_does_not_excuse_a_breakdown
