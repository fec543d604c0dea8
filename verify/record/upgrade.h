/* Brings a record that an earlier release stored up to date, in memory. */
#ifndef STG_VERIFY_RECORD_UPGRADE_H
#define STG_VERIFY_RECORD_UPGRADE_H

#include "base/json.h"

/* Adds the keys that today's pages and comparisons read, and that follow from those it has. */
void stg_record_upgrade(json_t *record);

#endif
