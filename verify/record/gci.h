/* The record of `stagger gci`. */
#ifndef STG_VERIFY_RECORD_GCI_H
#define STG_VERIFY_RECORD_GCI_H

#include "base/json.h"

/* `dimension` is 0 if it was not given. */
stg_status stg_gci_record(const char *path, int dimension, json_t **record, stg_error *error);

#endif
