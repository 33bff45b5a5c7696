// A team, as libsiac's shared calls take it.
#ifndef SIAC_PLUGIN_PEERS_H
#define SIAC_PLUGIN_PEERS_H

#include "distributed/Team.h"

#include <siac/peers.h>

namespace siac_plugin {

// Runs the libsiac call, and throws what its sharing threw, which cannot pass through C.
void WithPeers(const Team& team, const std::function<void(const siac_peers*)>& call);

} // namespace siac_plugin

#endif
