/* A filtered field whose errors are measured against other data than it was made from. */
#ifndef SIAC_SPLIT_COMPARED_H
#define SIAC_SPLIT_COMPARED_H

#include "filter/patch/field.h"

/* Replaces `filtered` by a field that owns it and the `data`. If it fails, it destroys the data. */
siac_status siac_compare_with(siac_patch_field* data, siac_field** filtered, siac_error* error);

/* The data of such a field; null for any other. */
const siac_patch_field* siac_compared_data(const siac_field* field);

#endif
