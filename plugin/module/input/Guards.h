// Messages about input that can be read, but perhaps should not be read this way.
#ifndef SIAC_PLUGIN_GUARDS_H
#define SIAC_PLUGIN_GUARDS_H

#include "input/DGData.h"

namespace siac_plugin {

class Source;

// Looks at the jumps between elements, and at the ends of each axis. Of a mesh that is spread
// over ranks, the first looks at a bounded part, which is all of a small one.
void CheckJumps(const Source& source, const DGData& data, const Reporter& reporter);

} // namespace siac_plugin

#endif
