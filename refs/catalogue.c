#include <string.h>

#include "refs/flow.h"

/* clang-format off */
#define PERIODIC {STG_SIDE_PERIODIC, STG_SIDE_PERIODIC}
#define JUMP_AT(position) .x0 = (position), .has_x0 = true

static const stg_description catalogue[] = {
    {"sod", "Sod's shock tube: a fan, a contact and a shock",
     .flow = &stg_tube, .left = {1, 0, 1}, .right = {0.125, 0, 0.1}, .time = 0.2},
    {"toro1", "Sod's tube with a transonic fan",
     .flow = &stg_tube, .left = {1, 0.75, 1}, .right = {0.125, 0, 0.1}, JUMP_AT(0.3), .time = 0.2},
    {"toro2", "two fans that leave a near vacuum",
     .flow = &stg_tube, .left = {1, -2, 0.4}, .right = {1, 2, 0.4}, .time = 0.15},
    {"toro3", "a strong shock to the right, from a pressure ratio of 1e5",
     .flow = &stg_tube, .left = {1, 0, 1000}, .right = {1, 0, 0.01}, .time = 0.012},
    {"toro4", "a strong shock to the left, from a pressure ratio of 1e4",
     .flow = &stg_tube, .left = {1, 0, 0.01}, .right = {1, 0, 100}, .time = 0.035},
    {"toro5", "two strong shocks after a collision",
     .flow = &stg_tube, .left = {5.99924, 19.5975, 460.894}, .right = {5.99242, -6.19633, 46.095},
     .time = 0.035},
    {"contact", "a moving contact alone",
     .flow = &stg_tube, .left = {1, 1, 1}, .right = {0.5, 1, 1}, .time = 0.2},
    {"acoustic", "a periodic sound wave of amplitude 1e-6",
     .flow = &stg_acoustic, .time = 0.25, .side = {PERIODIC, PERIODIC, PERIODIC}, .cells = {64}},
    {"vortex", "the isentropic vortex, carried across a periodic box",
     .flow = &stg_vortex, .time = 0.5, .range = {{-6, 6}, {-6, 6}},
     .side = {PERIODIC, PERIODIC}, .cells = {32, 32}},
    {"oblique", "Sod's tube at an angle to the mesh",
     .flow = &stg_tube, .left = {1, 0, 1}, .right = {0.125, 0, 0.1}, .time = 0.2,
     .direction = {4, 3, 2}, .cells = {32, 32}},
    {"leblanc", "LeBlanc's tube: a pressure ratio of 1e9 and a density ratio of 1e3",
     .flow = &stg_tube, .left = {1, 0, 0.1 * 2 / 3}, .right = {1e-3, 0, 1e-10 * 2 / 3},
     JUMP_AT(3), .gamma = 5.0 / 3, .time = 6, .range = {{0, 9}}, .cells = {450}},
    {"vacuum", "two fans that open a vacuum",
     .flow = &stg_tube, .left = {1, -4, 0.4}, .right = {1, 4, 0.4}, .time = 0.08},
    {"reflection", "a Mach 2 shock that reflects from a wall",
     .flow = &stg_reflection, .right = {1.4, 0, 1}, .time = 0.6, .cells = {200}},
    {"noh", "Noh's implosion: cold gas falls on the origin, in 1, 2 or 3 dimensions",
     .flow = &stg_noh, .gamma = 5.0 / 3, .time = 0.6, .cells = {200}},
    {"sedov", "Sedov's blast from the origin, in 1, 2 or 3 dimensions",
     .flow = &stg_sedov, .time = 0.5},
    {"manufactured", "a smooth periodic flow with forcing, which moves every term",
     .flow = &stg_manufactured, .time = 0.1, .side = {PERIODIC, PERIODIC, PERIODIC},
     .cells = {16, 16}},
};
/* clang-format on */

enum { ENTRIES = sizeof catalogue / sizeof *catalogue };

bool stg_catalogue_entry(int index, const char **name, const char **summary)
{
    if (index < 0 || index >= ENTRIES)
        return false;
    *name = catalogue[index].name;
    *summary = catalogue[index].summary;
    return true;
}

const stg_description *stg_catalogue_find(const char *name)
{
    for (int i = 0; i < ENTRIES; i++)
        if (strcmp(catalogue[i].name, name) == 0)
            return &catalogue[i];
    return NULL;
}
