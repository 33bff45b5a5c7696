/* All of libsiac. Each header below can also be included alone. */
#ifndef SIAC_SIAC_H
#define SIAC_SIAC_H

#include "siac/assess.h"
#include "siac/coefficients.h"
#include "siac/differential.h"
#include "siac/element.h"
#include "siac/execution.h"
#include "siac/export.h"
#include "siac/fe_mesh.h"
#include "siac/fe_meshing.h"
#include "siac/field.h"
#include "siac/gkyl.h"
#include "siac/grid.h"
#include "siac/inspect.h"
#include "siac/jumps.h"
#include "siac/kernel.h"
#include "siac/lattice.h"
#include "siac/mesh.h"
#include "siac/nodal.h"
#include "siac/outputs.h"
#include "siac/peers.h"
#include "siac/plan.h"
#include "siac/projection.h"
#include "siac/relaxation.h"
#include "siac/solver.h"
#include "siac/status.h"
#include "siac/streamline.h"
#include "siac/version.h"

#endif
