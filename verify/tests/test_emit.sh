#!/usr/bin/env bash
# exact --emit: code in three languages, which is compiled and run, and the catalogue's case files.
# shellcheck disable=SC2016 # the quoted dollars are jq's, or a solver's own
# shellcheck source=verify/tests/tap.sh
. "$STAGGER_SOURCE/verify/tests/tap.sh"

cat >"it's #1.ini" <<'END'
# */ system("touch ran"); /* SECRET
[problem]
gamma = 1.3
p-inf = 0.5
covolume = 0.1
time = 1
[let]
SECRET = (x + 2*y - z*t) / 4
import = -0.3 * SECRET
[manufactured]
rho = 2 + erf(import) * asin(SECRET) + acos(import)/9 + floor(SECRET - 7.5 - SECRET) / 99
u = tan(SECRET) - atan2(y + 1, x - 2) + (x - 3)^9 / 1e5 + 2^t
v = sinh(x) * cosh(y) - tanh(z) + asinh(t) * acosh(2 + x) + atanh(import) + (x == 7) - (y != 7)
w = abs(x - y) + min(z, t) - max(x, 1/2) + if(x <= y or t > 2, (x - y)^2, 0)
p = exp(-x*t) + log(2 + y) * sqrt(1 + z) + sin(x)^2 * cos(1e-7 - t) + atan(x)/3 + (1 + x)^-1.5
END
problem="it's #1.ini"
points=('0.3 0.6 0.2 0.4' '0.9 0.15 0.7 0.5')

cat >main.c <<'END'
#include <stdio.h>
#include "flow.c"
int main(void)
{
    double x, y, z, t, out[10];
    while (scanf("%lf %lf %lf %lf", &x, &y, &z, &t) == 4) {
        exact(x, y, z, t, out);
        forcing(x, y, z, t, out + 5);
        for (int i = 0; i < 10; i++)
            printf("%.17g\n", out[i]);
    }
}
END
cat >main.f90 <<'END'
program main
  use flow
  double precision :: x, y, z, t, out(10)
  do i = 1, 2
    read *, x, y, z, t
    call exact(x, y, z, t, out(1:5))
    call forcing(x, y, z, t, out(6:10))
    print '(es26.17e3)', out
  end do
end program
END
cat >main.py <<'END'
import sys, numpy, flow
at = numpy.loadtxt(sys.stdin).T
both = numpy.array(flow.exact(*at) + flow.forcing(*at))
assert both.shape == (10, 2) and numpy.allclose(flow.exact(*map(float, at[:, 0])), both[:5, 0])
assert flow.forcing(at[0][:, None], at[1], 0, 0.5)[4].shape == (2, 2)
print(*both.T.flat, sep="\n")
END

# values_of OPTION...: what stagger itself gives at the points.
values_of() {
    local point
    for point in "${points[@]}"; do
        read -r x y z t <<<"$point"
        "$STAGGER" exact "$@" --point "$x,$y,$z" --time "$t" --json |
            jq '.rho, .u, .v, .w, .p, .forcing_mass, .forcing_x, .forcing_y, .forcing_z, .forcing_energy | .[0]'
    done
}

# agrees COMMAND...: some hundred operations round differently, on terms of size 100 at most.
agrees() {
    printf '%s\n' "${points[@]}" | "$@" | paste - expected |
        awk '{ gap = $1 - $2 } !(NF == 2 && $1 !~ /[Nn]/ && gap * gap < 1e-24) { print; bad = 1 } END { exit bad || NR != 20 }'
}

all_three_agree() {
    cc -std=c99 -Wall -Wextra -Wmissing-prototypes -pedantic -Werror main.c -o in-c -lm
    gfortran -std=f2008 -Wall -Werror flow.f90 main.f90 -o in-fortran
    agrees ./in-c
    agrees ./in-fortran
    agrees /usr/bin/python3 -B -W error main.py
}

emit_all() {
    "$STAGGER" exact "$@" --emit c >flow.c
    "$STAGGER" exact "$@" --emit fortran >flow.f90
    "$STAGGER" exact "$@" --emit python >flow.py
}

the_code_gives_the_flow_and_its_forcing() {
    local name
    for name in "$problem" taylor-green vortex kidder; do
        emit_all --problem "$name" --cells 4x4x4
        values_of --problem "$name" --cells 4x4x4 >expected
        all_three_agree
    done
    emit_all --problem taylor-green
    values_of --problem taylor-green --gamma 1.6666667 >expected
    cc main.c -o in-c -lm
    expect_status 1 agrees ./in-c
}

no_text_of_the_user_enters_the_code() {
    emit_all --problem "$problem"
    expect_status 1 grep -E "SECRET|touch|it's|import =" flow.c flow.f90 flow.py
}

a_solver_finds_the_same_files_in_its_folder() {
    expect_status 1 "$STAGGER" converge --problem "$problem" --cells 2x2x2 --solver false --keep kept
    emit_all --problem "$problem"
    local file
    for file in flow.{c,f90,py}; do cmp "$file" kept/*/"$file"; done
    jq -e '.formulas and .forcing' kept/*/case.json
}

a_printed_case_file_is_its_problem() {
    local name outcome='[.digest, .errors, .dt, .time, .cells]'
    for name in entropy-wave acoustic vortex gresho manufactured manufactured-walls taylor-green kidder \
        sod toro1 oblique water; do
        "$STAGGER" exact --problem $name --emit case >printed.ini
        cmp <("$STAGGER" run --problem $name --json | jq -c "$outcome") \
            <("$STAGGER" run --problem printed.ini --json | jq -c "$outcome")
    done
}

what_has_no_such_form_is_refused() {
    refused() { expect_status 2 "$STAGGER" exact "${@:2}" 2>message && grep -qF -- "$1" message; }
    refused 'not given by formulas' --problem sod --emit c
    refused 'written in C' --problem sedov --emit case
    refused 'case file already' --problem "$problem" --emit case
    refused 'leave out --gamma 2' --problem vortex --gamma 2 --emit case
    refused 'c, fortran or python' --problem vortex --emit rust
    refused 'not several' --problem vortex --emit c --point 1,1
}

check the_code_gives_the_flow_and_its_forcing
check no_text_of_the_user_enters_the_code
check a_solver_finds_the_same_files_in_its_folder
check a_printed_case_file_is_its_problem
check what_has_no_such_form_is_refused
