/* The table of `stagger exact`. */
#include <math.h>
#include <stdio.h>

#include "reports/terminal/print.h"

/* All but the rows are comments, so that gnuplot and `stagger grade` read the table as it is. */
void stg_print_exact(const json_t *record)
{
    if (json_object_get(record, "source")) {
        fputs(stg_json_text(record, "source"), stdout);
        return;
    }
    printf("# %s at time %.12g, with gamma = %.12g", stg_json_text(record, "problem"),
           stg_json_number(record, "time"), stg_json_number(record, "gamma"));
    if (stg_json_number(record, "p_inf") > 0 || stg_json_number(record, "covolume") > 0)
        printf(", p_inf = %.12g and covolume = %.12g", stg_json_number(record, "p_inf"),
               stg_json_number(record, "covolume"));
    putchar('\n');
    if (json_object_get(record, "waves"))
        printf("# waves: %s, %s, %s; p_star = %.12g, u_star = %.12g\n",
               stg_json_text(record, "waves.0.kind"),
               json_is_true(json_object_get(record, "vacuum")) ? "vacuum" : "contact",
               stg_json_text(record, "waves.1.kind"), stg_json_number(record, "p_star"),
               stg_json_number(record, "u_star"));
    /* Every array of numbers is a column. */
    json_t *columns = json_pack("O", record);
    const size_t rows = json_array_size(json_object_get(record, "x"));
    for (size_t row = 0; row <= rows; row++) {
        putchar(row == 0 ? '#' : ' ');
        const char *name = NULL;
        json_t *column = NULL;
        json_object_foreach (columns, name, column) {
            const json_t *value = json_array_get(column, row > 0 ? row - 1 : 0);
            if (!value || json_is_object(value))
                continue;
            if (row > 0)
                printf(" %18.12g", json_is_number(value) ? json_number_value(value) : NAN);
            else
                printf(" %18s", name);
        }
        putchar('\n');
    }
    json_decref(columns);
}
