/* What was found in a dataset, in words for its user. */
#ifndef SIAC_SUMMARY_H
#define SIAC_SUMMARY_H

#include "siac/filtering.h"

SIAC_BEGIN_DECLARATIONS

/* Describes the mesh of an interpreted dataset, or one of its arrays, in a few lines that each end
 * in a newline. The wording may change.
 *
 * @param[in,out] dataset
 * @param[in] array is ignored without a verdict
 * @param[in] verdict of that array, from siac_dataset_assess(); null for the mesh
 * @param[out] text lasts until the dataset's messages are cleared */
SIAC_API siac_status siac_dataset_summarize(siac_dataset* dataset, int array,
                                            const siac_verdict* verdict, const char** text,
                                            siac_error* error);

SIAC_END_DECLARATIONS

#endif
