#include "verify/record/gci.h"

#include <math.h>

#include "verify/convergence/gci.h"
#include "verify/external/files/mesh_table.h"

static json_t *quantity_record(const stg_mesh_table *table, size_t index)
{
    const double *value = table->value[index];
    const stg_gci found = stg_gci_of(table->h, value);
    json_t *coarser = json_array();
    for (int first = 1; first + 3 <= table->meshes; first++)
        json_array_append_new(coarser,
                              stg_json_real(stg_gci_of(table->h + first, value + first).order));
    return json_pack("{so ss so so so so so so}", "name",
                     stg_json_string(table->quantities.item[index]), "behaviour",
                     stg_gci_behaviour_name(found.behaviour), "order", stg_json_real(found.order),
                     "limit", stg_json_real(found.limit), "gci", stg_json_real(found.gci), "band",
                     stg_json_real(found.band), "values",
                     stg_json_reals(value, (size_t)table->meshes), "coarser_orders", coarser);
}

stg_status stg_gci_record(const char *path, int dimension, json_t **record, stg_error *error)
{
    stg_status status = STG_OK;
    stg_mesh_table *table = NULL;
    *record = NULL;
    STG_TRY(stg_mesh_table_read(path, dimension, &table, error));
    const double ratios[2] = {table->h[1] / table->h[0], table->h[2] / table->h[1]};
    json_t *quantities = json_array();
    for (size_t i = 0; i < table->quantities.count; i++)
        json_array_append_new(quantities, quantity_record(table, i));
    *record = json_pack("{so so so so so}", "path", stg_json_string(path), "h",
                        stg_json_reals(table->h, (size_t)table->meshes), "ratios",
                        stg_json_reals(ratios, 2), "quantities", quantities, "ignored",
                        stg_json_strings(&table->ignored));
    STG_TRY(STG_ALLOCATED(*record, error));
    if (fmin(ratios[0], ratios[1]) < 1.3)
        json_object_set_new(*record, "warning",
                            json_string("A ratio of mesh sizes is below 1.3, where noise in the "
                                        "values can swamp the order."));
done:
    stg_mesh_table_free(table);
    return status;
}
