/* The table of `stagger gci`. */
#include <math.h>
#include <stdio.h>

#include "reports/terminal/print.h"

static void print_quantity(const json_t *quantity, int name_width)
{
    static const char *const reasons[][2] = {
        {"oscillates", "the values oscillate"},
        {"diverges", "the values diverge: their changes do not shrink"},
        {"repeats", "the two finest values are equal; give more digits, if there are any"},
        {"incomplete", "a value is missing or not finite"}};
    const double gci = stg_json_number(quantity, "gci");
    printf("%-*s %14.8g", name_width, stg_json_text(quantity, "name"),
           stg_json_number(quantity, "values.0"));
    for (size_t i = 0; i < sizeof reasons / sizeof *reasons; i++)
        if (stg_text_is(quantity, "behaviour", reasons[i][0])) {
            printf("  no limit, as %s\n", reasons[i][1]);
            return;
        }
    printf(" %7.3f %14.8g %10.3g %9s", stg_json_number(quantity, "order"),
           stg_json_number(quantity, "limit"), stg_json_number(quantity, "band"),
           isnan(gci) ? "-" : stg_phrase_of("%.3g%%", 100 * gci).text);
    STG_EACH (order, json_object_get(quantity, "coarser_orders"))
        printf(json_is_number(order) ? "  %.2f" : "  none", json_number_value(order));
    putchar('\n');
}

void stg_print_gci(const json_t *record)
{
    const json_t *quantities = json_object_get(record, "quantities");
    const size_t meshes = json_array_size(json_object_get(record, "h"));
    size_t width = sizeof "quantity";
    STG_EACH (quantity, quantities)
        width = (size_t)fmax((double)width,
                             (double)json_string_length(json_object_get(quantity, "name")));
    printf("%s: the three finest of %zu meshes, whose sizes have the ratios %.4g and %.4g\n\n",
           stg_json_text(record, "path"), meshes, stg_json_number(record, "ratios.0"),
           stg_json_number(record, "ratios.1"));
    printf("%-*s %14s %7s %14s %10s %9s%s\n", (int)width, "quantity", "finest", "order", "limit",
           "band", "GCI", meshes > 3 ? "  coarser orders" : "");
    STG_EACH (quantity, quantities)
        print_quantity(quantity, (int)width);
    puts("\nThe limit should lie within the band about the finest value, if the order is near the\n"
         "scheme's own. The GCI is the band as a share of that value.");
    STG_EACH (name, json_object_get(record, "ignored"))
        printf("Not a quantity: %s\n", json_string_value(name));
    if (json_object_get(record, "warning"))
        printf("Warning: %s\n", stg_json_text(record, "warning"));
}
