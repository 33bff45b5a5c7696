#include "parallel/Communicator.h"

#include "support/Error.h"

#include <vtkDIYUtilities.h>
#include <vtkMultiProcessController.h>

#include <algorithm>
#include <numeric>

namespace {

// Memory that DIY sends from or receives into, in place.
struct Span {
  char* First;
  int Count;
};

} // namespace

namespace diy::mpi::detail {

template <> struct is_mpi_datatype<Span> {
  using type = true_type;
};

template <> struct mpi_datatype<Span> {
  static MPI_Datatype datatype() { return get_mpi_datatype<char>(); }
  static void* address(const Span& span) { return span.First; }
  static int count(const Span& span) { return span.Count; }
};

} // namespace diy::mpi::detail

namespace siac_plugin {
namespace {

constexpr int ExchangeTag = 5142;
constexpr int PassTag = 5143;
// MPI counts bytes in an int.
constexpr size_t LongestMessage = size_t{1} << 30;
// Of an all-gather, over all ranks. DIY holds two copies of a round.
constexpr size_t LongestRound = size_t{1} << 26;

siac_error AsLibraryError(const std::exception& failure) {
  siac_error error{dynamic_cast<const Aborted*>(&failure) ? SIAC_ERROR_ABORTED : SIAC_ERROR_DATA,
                   {}};
  Explain(failure).copy(error.message, sizeof error.message - 1);
  return error;
}

std::vector<Span> Spans(char* bytes, size_t size) {
  std::vector<Span> spans;
  for (size_t first = 0; first < size; first += LongestMessage) {
    spans.push_back({bytes + first, static_cast<int>(std::min(size - first, LongestMessage))});
  }
  return spans;
}

} // namespace

class Communicator::Link {
public:
  explicit Link(vtkMultiProcessController* controller)
      : Ranks(vtkDIYUtilities::GetCommunicator(controller)) {}

  // Tells the others this rank's failure, if it has one, and throws that of any rank.
  void Agree(const siac_peers* peers, siac_error own = {}) {
    if (this->Agreed.status == SIAC_OK && siac_peers_agree(peers, own.status, &own) != SIAC_OK) {
      this->Agreed = own;
    }
    if (this->LackedMemory) {
      throw std::bad_alloc();
    }
    if (this->Agreed.status == SIAC_ERROR_ABORTED) {
      throw Aborted();
    }
    if (this->Agreed.status != SIAC_OK) {
      throw Error(this->Agreed.message);
    }
  }

  // Leaves every rank's bytes in Gathered. MPI counts the bytes of all ranks together in an int,
  // so long lists go in several rounds.
  bool AllGather(const void* mine, size_t size) {
    std::vector<unsigned long> sizes;
    diy::mpi::all_gather(this->Ranks, static_cast<unsigned long>(size), sizes);
    const size_t longest = *std::max_element(sizes.begin(), sizes.end());
    const size_t step = std::max<size_t>(LongestRound / sizes.size(), 1);
    const size_t total = std::accumulate(sizes.begin(), sizes.end(), size_t{0});
    std::vector<char> bytes;
    if (longest > 0 && !this->AllCan([&] {
          this->Gathered.reserve(total);
          bytes.reserve(std::min(size, step) + 1);
        })) {
      return false;
    }
    this->Gathered.resize(total);
    for (size_t first = 0; first < longest; first += step) {
      const char* own = static_cast<const char*>(mine);
      bytes.assign(own + std::min(first, size), own + std::min(first + step, size));
      bytes.push_back(0); // DIY reads the first item of every list
      std::vector<std::vector<char>> lists;
      diy::mpi::all_gather(this->Ranks, bytes, lists);
      size_t start = 0;
      for (size_t rank = 0; rank < lists.size(); start += sizes[rank++]) {
        std::copy(lists[rank].begin(), lists[rank].end() - 1,
                  this->Gathered.data() + start + std::min<size_t>(first, sizes[rank]));
      }
    }
    return true;
  }

  template <typename Operation>
  double Reduce(const siac_peers* peers, double mine, const Operation& operation) {
    this->Agree(peers);
    double all = 0;
    diy::mpi::all_reduce(this->Ranks, mine, all, operation);
    return all;
  }

  // Where the library passes more than the longest message, `room` is the exact size.
  void Pass(char* sent, size_t size, int to, char* received, size_t room, int from) {
    std::vector<diy::mpi::request> requests;
    for (Span& span : room > 0 ? Spans(received, room) : std::vector{Span{received, 0}}) {
      requests.push_back(this->Ranks.irecv(from, PassTag, span));
    }
    for (const Span& span : size > 0 ? Spans(sent, size) : std::vector{Span{sent, 0}}) {
      requests.push_back(this->Ranks.isend(to, PassTag, span));
    }
    for (diy::mpi::request& request : requests) {
      request.wait();
    }
  }

  void AllToAll(char* sent, const size_t* sentSizes, char* received, const size_t* receivedSizes) {
    std::vector<diy::mpi::request> requests;
    for (int rank = 0; rank < this->Ranks.size(); ++rank) {
      for (Span& span : Spans(received, receivedSizes[rank])) {
        requests.push_back(this->Ranks.irecv(rank, ExchangeTag, span));
      }
      for (const Span& span : Spans(sent, sentSizes[rank])) {
        requests.push_back(this->Ranks.isend(rank, ExchangeTag, span));
      }
      sent += sentSizes[rank];
      received += receivedSizes[rank];
    }
    for (diy::mpi::request& request : requests) {
      request.wait();
    }
  }

  // An exception cannot pass through libsiac, and an operation throws only for want of memory.
  template <typename Operation> static int ForLibrary(void* context, const Operation& operation) {
    Link& link = *static_cast<Link*>(context);
    try {
      return operation(link) ? 0 : 1;
    } catch (const std::exception&) {
      link.LackedMemory = true;
      return 1;
    }
  }

  const diy::mpi::communicator Ranks;
  std::vector<char> Gathered;
  bool LackedMemory = false;
  siac_error Agreed{}; // once it is a failure, no rank communicates again in this Run()

private:
  // An operation must fail on all the ranks or on none.
  bool AllCan(const std::function<void()>& allocate) {
    int lacking = 0;
    try {
      allocate();
    } catch (const std::bad_alloc&) {
      lacking = 1;
    }
    diy::mpi::all_reduce(this->Ranks, int{lacking}, lacking, diy::mpi::maximum<int>());
    this->LackedMemory |= lacking != 0;
    return lacking == 0;
  }
};

Communicator Communicator::World() {
  Communicator ranks;
  vtkMultiProcessController* controller = vtkMultiProcessController::GetGlobalController();
  if (!controller || !controller->IsA("vtkMPIController") ||
      controller->GetNumberOfProcesses() == 1) {
    return ranks;
  }
  ranks.Shared = std::make_shared<Link>(controller);
  siac_peers& peers = ranks.Operations;
  peers.rank = controller->GetLocalProcessId();
  peers.count = controller->GetNumberOfProcesses();
  peers.context = ranks.Shared.get();
  peers.share = [](const void* mine, size_t size, const void** all, size_t* total, void* context) {
    return Link::ForLibrary(context, [&](Link& link) {
      const bool done = link.AllGather(mine, size);
      *all = link.Gathered.data();
      *total = link.Gathered.size();
      return done;
    });
  };
  peers.exchange = [](const void* sent, const size_t* sentSizes, void* received,
                      const size_t* receivedSizes, void* context) {
    return Link::ForLibrary(context, [&](Link& link) {
      link.AllToAll(const_cast<char*>(static_cast<const char*>(sent)), sentSizes,
                    static_cast<char*>(received), receivedSizes);
      return true;
    });
  };
  peers.pass = [](const void* sent, size_t size, int to, void* received, size_t room, int from,
                  void* context) {
    return Link::ForLibrary(context, [&](Link& link) {
      link.Pass(const_cast<char*>(static_cast<const char*>(sent)), size, to,
                static_cast<char*>(received), room, from);
      return true;
    });
  };
  return ranks;
}

void Communicator::Run(const std::function<void()>& work) const {
  if (this->IsAlone()) {
    work();
    return;
  }
  Link& link = *this->Shared;
  link.LackedMemory = false;
  link.Agreed = {};
  siac_error own{};
  try {
    work();
  } catch (const std::exception& failure) {
    own = AsLibraryError(failure);
  }
  link.Agree(this->Peers(), own);
}

double Communicator::Max(double mine) const {
  return this->IsAlone() ? mine
                         : this->Shared->Reduce(this->Peers(), mine, diy::mpi::maximum<double>());
}

double Communicator::Sum(double mine) const {
  return this->IsAlone() ? mine : this->Shared->Reduce(this->Peers(), mine, std::plus<double>());
}

} // namespace siac_plugin
