#include "refs/catalogue.h"

#include <string.h>

/* The build turns each flows/NAME.ini into the text NAME_ini. */
#include "case_files.h"

extern const stg_flow stg_reflection, stg_shu_osher, stg_woodward_colella, stg_noh, stg_sedov;

/* Below its least value, a double keeps under four digits of the pressure's rise. */
static const stg_flow with_mach = {
    .parameter = {{"mach", "M", "the Mach number of gresho", "0.1", 1e-6, 1e3}}};

/* clang-format off */
#define PERIODIC {STG_SIDE_PERIODIC, STG_SIDE_PERIODIC}
#define JUMP_AT(position) .x0 = (position), .has_x0 = true
#define LIST(...) {__VA_ARGS__}
#define ONE_PERIOD .on_any_box = "the wave has one period across it, and its sine starts at the low end; --set origin=0 starts it at x = 0", .other_start = "origin=0"
#define IN_THE_MIDDLE(radius) .on_any_box = "the vortex keeps its radius of " #radius ", and starts in the middle", .same_size = "radius=" #radius
/* The summary gives the states, since books number the same tubes differently. */
#define TUBE(summary, l, r) summary "; rho, u, p = " #l " | " #r, .flow = &stg_tube, .left = LIST l, .right = LIST r

const stg_description stg_catalogue[] = {
    {"sod", TUBE("Sod's shock tube: a fan, a contact and a shock",
                   (1, 0, 1), (0.125, 0, 0.1)), .time = 0.2},
    {"toro1", TUBE("Sod's tube with a transonic fan",
                   (1, 0.75, 1), (0.125, 0, 0.1)), JUMP_AT(0.3), .time = 0.2},
    {"toro2", TUBE("two fans that leave a near vacuum",
                   (1, -2, 0.4), (1, 2, 0.4)), .time = 0.15},
    {"toro3", TUBE("a strong shock to the right, from a pressure ratio of 1e5",
                   (1, 0, 1000), (1, 0, 0.01)), .time = 0.012},
    {"toro4", TUBE("a strong shock to the left, from a pressure ratio of 1e4",
                   (1, 0, 0.01), (1, 0, 100)), .time = 0.035},
    {"toro5", TUBE("two strong shocks after a collision",
                   (5.99924, 19.5975, 460.894), (5.99242, -6.19633, 46.095)), .time = 0.035},
    {"contact", TUBE("a moving contact alone",
                   (1, 1, 1), (0.5, 1, 1)), .time = 0.2},
    {"acoustic", "a periodic sound wave of amplitude 1e-6",
     .case_text = acoustic_ini, ONE_PERIOD},
    {"vortex", "the isentropic vortex, carried across a periodic box",
     .case_text = vortex_ini, IN_THE_MIDDLE(1)},
    {"oblique", "Sod's tube at an angle to the mesh",
     .flow = &stg_tube, .left = {1, 0, 1}, .right = {0.125, 0, 0.1}, .time = 0.2,
     .direction = {4, 3, 2}, .cells = {32, 32}},
    {"leblanc", "LeBlanc's tube: a pressure ratio of 1e9 and a density ratio of 1e3",
     .flow = &stg_tube, .left = {1, 0, 0.1 * 2 / 3}, .right = {1e-3, 0, 1e-10 * 2 / 3},
     JUMP_AT(3), .gas.gamma = 5.0 / 3, .time = 6, .range = {{0, 9}}, .cells = {450}, .levels = 5,
     .speed_margin = 0.5},
    {"vacuum", TUBE("two fans that open a vacuum",
                   (1, -4, 0.4), (1, 4, 0.4)), .time = 0.08},
    {"reflection", "a Mach 2 shock that reflects from a wall",
     .flow = &stg_reflection, .right = {1.4, 0, 1}, .time = 0.6, .cells = {200}},
    {"noh", "Noh's implosion: cold gas falls on the origin, in 1, 2 or 3 dimensions",
     .flow = &stg_noh, .gas.gamma = 5.0 / 3, .time = 0.6, .cells = {200}},
    {"sedov", "Sedov's blast from the origin, in 1, 2 or 3 dimensions",
     .flow = &stg_sedov, .time = 0.5},
    {"manufactured", "a smooth periodic flow with forcing, which moves every term",
     .case_text = manufactured_ini},
    {"manufactured-walls", "a smooth flow with forcing, which slides along the walls of a box",
     .case_text = manufactured_walls_ini},
    {"taylor-green", "the Taylor-Green vortex between walls, kept steady by a forcing",
     .case_text = taylor_green_ini},
    {"kidder", "Kidder's smooth implosion of a ball of gas, in 1, 2 or 3 dimensions",
     .case_text = kidder_ini},
    {"entropy-wave", "a smooth density, carried by a uniform flow",
     .case_text = entropy_wave_ini, ONE_PERIOD},
    {"gresho", "Gresho's steady vortex between walls, at the Mach number --mach",
     .flow = &with_mach, .case_text = gresho_ini, .levels = 3, IN_THE_MIDDLE(0.2)},
    {"supersonic-vortex", "a steady vortex between the curved walls of a quarter ring",
     .case_text = supersonic_vortex_ini},
    {"wedge", "the steady oblique shock on a ramp of 15 degrees, at Mach 2.5",
     .case_text = wedge_ini},
    {"expansion-corner", "the steady Prandtl-Meyer fan at a corner of 15 degrees, at Mach 2.5",
     .case_text = expansion_corner_ini},
    {"regular-reflection", "a steady oblique shock that reflects from a wall, at Mach 2.9",
     .case_text = regular_reflection_ini},
    {"lax", TUBE("Lax's tube, with a large jump at the contact",
                   (0.445, 0.698, 3.528), (0.5, 0, 0.571)), .time = 0.13},
    {"resting-contact", TUBE("Toro's contact at rest",
                   (1.4, 0, 1), (1, 0, 1)), .time = 2},
    {"slow-contact", TUBE("Toro's slowly moving contact",
                   (1.4, 0.1, 1), (1, 0.1, 1)), .time = 2},
    {"toro3-shifted", TUBE("toro3 as seen from its contact",
                   (1, -19.59745, 1000), (1, -19.59745, 0.01)), JUMP_AT(0.8), .time = 0.012},
    {"water", TUBE("a tube of water, as a stiffened gas",
                   (1000, 0, 1e9), (1000, 0, 1e5)), .gas = {4.4, .p_inf = 6e8}, .time = 1.5e-4},
    {"covolume", TUBE("a tube of dense gas with a covolume",
                   (100, 0, 1e8), (1, 0, 1e5)), .gas = {1.3, .covolume = 1e-3}, JUMP_AT(0.4),
     .time = 2e-4, .cells = {400}},
    {"shu-osher", "Shu and Osher's shock in a wavy density; no exact solution",
     .flow = &stg_shu_osher, .time = 1.8, .range = {{-5, 5}}, .cells = {400}},
    {"woodward-colella", "Woodward and Colella's two blasts between walls; no exact solution",
     .flow = &stg_woodward_colella, .time = 0.038, .cells = {400}},
    {"quadrants", "four shocks that meet in a square with outflow; no exact solution",
     .case_text = quadrants_ini},
    {"double-mach", "a Mach 10 shock that runs up a ramp of 30 degrees; no exact solution",
     .case_text = double_mach_ini},
    {0},
};
/* clang-format on */

static bool has_parameter(const stg_description *entry, int index)
{
    return entry->flow && index < STG_MAX_PARAMETERS && entry->flow->parameter[index].name;
}

const stg_description *stg_first_with_parameter(const char *name)
{
    static const stg_description none = {.name = "another"};
    for (const stg_description *entry = stg_catalogue; entry->name; entry++)
        for (int i = 0; has_parameter(entry, i); i++)
            if (strcmp(entry->flow->parameter[i].name, name) == 0)
                return entry;
    return &none;
}

const stg_flow_parameter *stg_flow_parameter_at(int index)
{
    for (const stg_description *entry = stg_catalogue; entry->name; entry++)
        for (int i = 0; has_parameter(entry, i); i++)
            if (stg_first_with_parameter(entry->flow->parameter[i].name) == entry && index-- == 0)
                return &entry->flow->parameter[i];
    return NULL;
}
