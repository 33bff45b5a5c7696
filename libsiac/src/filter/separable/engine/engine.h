/* The engine: runs a pass, a tile to a thread. */
#ifndef SIAC_SEPARABLE_ENGINE_ENGINE_H
#define SIAC_SEPARABLE_ENGINE_ENGINE_H

#include "filter/separable/engine/pass.h"

/* Takes an adopted execution. */
siac_status siac_engine_run(const siac_pass* pass, const siac_execution* execution,
                            siac_error* error);

#endif
