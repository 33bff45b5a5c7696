/* What is known of an input without a look at its values, and so holds for a whole series. */
#ifndef SIAC_IMPORT_INTERPRET_TRAITS_H
#define SIAC_IMPORT_INTERPRET_TRAITS_H

#include "import/interpret/dg_data.h"
#include "import/interpret/interpretation.h"

siac_status siac_find_traits(const siac_interpretation* job, siac_input_traits* traits);

#endif
