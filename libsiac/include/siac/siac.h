/* All of libsiac, in three tiers. Each header can also be included alone. */
#ifndef SIAC_SIAC_H
#define SIAC_SIAC_H

/* For most users: the filter in one call. */
#include "siac/simple.h"

/* For every option, time series and MPI: a dataset, and the structs that its calls take. */
#include "siac/block.h"
#include "siac/dataset.h"
#include "siac/defaults.h"
#include "siac/execution.h"
#include "siac/filtering.h"
#include "siac/grid.h"
#include "siac/image.h"
#include "siac/message.h"
#include "siac/outputs.h"
#include "siac/peers.h"
#include "siac/status.h"
#include "siac/summary.h"
#include "siac/version.h"

/* The plumbing that a dataset is made of. These calls do as they are told, and give no warnings. */
#include "siac/assess.h"
#include "siac/coefficients.h"
#include "siac/element.h"
#include "siac/export.h"
#include "siac/field.h"
#include "siac/inspect.h"
#include "siac/jumps.h"
#include "siac/kernel.h"
#include "siac/lattice.h"
#include "siac/mesh.h"
#include "siac/nodal.h"
#include "siac/plan.h"
#include "siac/streamline.h"

/* Beside the filter, and optional in a build: Gkeyll's files, solvers and finite elements. */
#include "siac/differential.h"
#include "siac/fe_mesh.h"
#include "siac/fe_meshing.h"
#include "siac/gkyl.h"
#include "siac/projection.h"
#include "siac/relaxation.h"
#include "siac/solver.h"

#endif
