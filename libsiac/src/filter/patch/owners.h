/* Which rank owns a point of an unstructured mesh. */
#ifndef SIAC_PATCH_OWNERS_H
#define SIAC_PATCH_OWNERS_H

#include "filter/backend.h"

/* As siac_backend's find_owners(). It asks the ranks whose box holds the point. */
siac_status siac_ask_for_owners(siac_call* call, const siac_dg_data* data, int64_t count,
                                const double* points, int* owners);

#endif
