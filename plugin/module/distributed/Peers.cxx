#include "distributed/Peers.h"

#include "common/Error.h"

namespace siac_plugin {
namespace {

struct Sharing {
  const Team& Ranks;
  Parcel Pool;
  std::exception_ptr Failure;
};

int Share(const void* mine, size_t size, const void** all, size_t* total, void* context) {
  auto& sharing = *static_cast<Sharing*>(context);
  try {
    sharing.Pool = {};
    for (const Parcel& parcel : sharing.Ranks.Share(Parcel().PutBytes(mine, size))) {
      sharing.Pool.PutBytes(parcel.Bytes.data(), parcel.Bytes.size());
    }
  } catch (...) {
    sharing.Failure = std::current_exception();
    return 1;
  }
  *all = sharing.Pool.Bytes.data();
  *total = sharing.Pool.Bytes.size();
  return 0;
}

} // namespace

void WithPeers(const Team& team, const std::function<void(const siac_peers*)>& call) {
  Sharing sharing{team, {}, nullptr};
  siac_peers peers = siac_peers_defaults();
  peers.share = Share;
  peers.context = &sharing;
  try {
    call(team.IsAlone() ? nullptr : &peers);
  } catch (const Aborted&) {
    if (sharing.Failure) {
      std::rethrow_exception(sharing.Failure);
    }
    throw;
  }
}

} // namespace siac_plugin
