#include "verify/grade/columns.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

enum { NAME_SIZE = 64 };

/* Plain names between blanks. The doubtful ones count only where no column has a sure one. */
static const struct {
    const char *sure, *doubtful;
} known[STG_QUANTITIES] = {
    [STG_X] = {" x x1 x1v xc xcc xcenter xcentre xmid xcell xcoord xcoordinate xpos xposition "
               "coordinatex coordx posx positionx points0 position ",
               " r radius pos coord coordinate distance location arclength center centre "
               "cellcenter cellcentre "},
    [STG_RHO] = {" rho ρ density dens den massdensity ", " d rh ro "},
    [STG_U] = {" u ux u0 vx vx1 vel velx vel1 velocity velocityx velocity0 xvel xvelocity uvel "
               "uvelocity ",
               " v u1 v1 velocity1 "},
    [STG_P] = {" p pressure press pres prs pgas gaspressure staticpressure ", " pr "},
    [STG_E] = {" eint ei sie internalenergy specificinternalenergy intenergy ",
               " e energy ener eps "},
};
static const char momenta[] = " mom mom1 momx xmom momentum momentumx xmomentum m1 mx rhou rhou0 "
                              "rhoux rhov rhovx rho*u ρu ";
static const char units[] = " m cm ms cms pa kgm3 gcm3 gcc jkg ergg ";

static bool is_among(const char *word, const char *words)
{
    char padded[NAME_SIZE + 2];
    snprintf(padded, sizeof padded, " %s ", word);
    return strstr(words, padded) != NULL;
}

/* In lower case, without punctuation, and up to any of `stops`. */
static void squeeze(const char *text, const char *stops, char word[NAME_SIZE])
{
    int length = 0;
    for (; *text && !strchr(stops, *text) && length < NAME_SIZE - 1; text++)
        if (!strchr(" _-:.'^/$\\", *text))
            word[length++] = (char)tolower((unsigned char)*text);
    word[length] = '\0';
}

/* "Density [kg/m^3]", "2:density" and "density_kg_m3" all give "density". */
static void plain_name(const char *name, char plain[NAME_SIZE])
{
    const size_t label = strspn(name, "[0123456789]");
    if (label > 0 && (name[label] == ':' || name[label] == '='))
        name += label + 1;
    char last_part[NAME_SIZE];
    squeeze(name, "([{,", plain);
    for (const char *cut = strpbrk(name, " _/"); cut; cut = strpbrk(cut + 1, " _/")) {
        squeeze(cut, "", last_part);
        const size_t length = strlen(plain), unit = strlen(last_part);
        if (is_among(last_part, units) && length > unit &&
            strcmp(plain + length - unit, last_part) == 0) {
            plain[length - unit] = '\0';
            return;
        }
    }
}

static int first_named(const stg_row *names, int from, const char *words)
{
    for (int i = from; i < names->filled; i++) {
        char plain[NAME_SIZE];
        plain_name(names->entry[i], plain);
        if (is_among(plain, words))
            return i;
    }
    return -1;
}

bool stg_columns_find(const stg_row *names, stg_columns *columns)
{
    /* Beside a momentum, "E" or "energy" is the total energy per unit volume. */
    const bool conserved = first_named(names, 0, momenta) >= 0;
    int fields = 0;
    columns->rival = -1;
    for (int q = 0; q < STG_QUANTITIES; q++) {
        const bool sure = first_named(names, 0, known[q].sure) >= 0 || (q == STG_E && conserved);
        const char *words = sure ? known[q].sure : known[q].doubtful;
        columns->of[q] = first_named(names, 0, words);
        if (columns->rival < 0)
            columns->rival = first_named(names, columns->of[q] + 1, words);
        fields += q != STG_X && columns->of[q] >= 0;
    }
    return columns->of[STG_X] >= 0 && fields > 0;
}
