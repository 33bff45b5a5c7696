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

template <> struct is_mpi_datatype<Span> { using type = true_type; };

template <> struct mpi_datatype<Span> {
  static MPI_Datatype datatype() { return get_mpi_datatype<char>(); }
  static void* address(const Span& span) { return span.First; }
  static int count(const Span& span) { return span.Count; }
};

} // namespace diy::mpi::detail

namespace siac_plugin {
namespace {

constexpr int ExchangeTag = 5142;
// MPI counts bytes in an int.
constexpr size_t LongestMessage = size_t{1} << 30;
// Of an all-gather, over all ranks. DIY holds two copies of a round.
constexpr size_t LongestRound = size_t{1} << 26;

// Empty for an abort.
std::string MessageOf(const std::exception_ptr& failure) {
  try {
    std::rethrow_exception(failure);
  } catch (const Aborted&) {
    return {};
  } catch (const std::exception& error) {
    return Explain(error);
  }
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

  // Tells the others this rank's failure, which may be null, and throws that of any rank.
  void Agree(const std::exception_ptr& own) {
    if (!this->Agreed) {
      const std::string message = own ? MessageOf(own) : "";
      const int aborted = this->Ranks.size();
      const int fine = aborted + 1;
      const int mine = !own ? fine : (message.empty() ? aborted : this->Ranks.rank());
      int lowest = fine;
      diy::mpi::all_reduce(this->Ranks, mine, lowest, diy::mpi::minimum<int>());
      if (lowest == fine) {
        return;
      }
      std::vector<char> letters(message.begin(), message.end());
      if (lowest < aborted) {
        diy::mpi::broadcast(this->Ranks, letters, lowest);
      }
      this->Agreed =
          lowest < aborted
              ? std::make_exception_ptr(Error(std::string(letters.begin(), letters.end())))
              : std::make_exception_ptr(Aborted());
    }
    std::rethrow_exception(this->Agreed);
  }

  // Leaves every rank's bytes in Gathered. MPI counts the bytes of all ranks together in an int,
  // so long lists go in several rounds.
  void AllGather(const void* mine, size_t size) {
    this->Agree(nullptr);
    std::vector<unsigned long> sizes;
    diy::mpi::all_gather(this->Ranks, static_cast<unsigned long>(size), sizes);
    this->Gathered.resize(std::accumulate(sizes.begin(), sizes.end(), size_t{0}));
    const size_t longest = *std::max_element(sizes.begin(), sizes.end());
    const size_t step = std::max<size_t>(LongestRound / sizes.size(), 1);
    for (size_t first = 0; first < longest; first += step) {
      const char* own = static_cast<const char*>(mine);
      std::vector<char> bytes(own + std::min(first, size), own + std::min(first + step, size));
      bytes.push_back(0);   // DIY reads the first item of every list
      this->Agree(nullptr); // a rank may have found no memory for the result
      std::vector<std::vector<char>> lists;
      diy::mpi::all_gather(this->Ranks, bytes, lists);
      size_t start = 0;
      for (size_t rank = 0; rank < lists.size(); start += sizes[rank++]) {
        std::copy(lists[rank].begin(), lists[rank].end() - 1,
                  this->Gathered.data() + start + std::min<size_t>(first, sizes[rank]));
      }
    }
  }

  std::vector<double> AllGather(double mine) {
    this->Agree(nullptr);
    std::vector<double> all;
    diy::mpi::all_gather(this->Ranks, mine, all);
    return all;
  }

  void AllToAll(char* sent, const size_t* sentSizes, char* received, const size_t* receivedSizes) {
    this->Agree(nullptr);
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

  // An exception cannot pass through libsiac, so it waits in Thrown.
  template <typename Operation> static int ForLibrary(void* context, const Operation& operation) {
    Link& link = *static_cast<Link*>(context);
    try {
      operation(link);
    } catch (const std::exception&) {
      link.Thrown = std::current_exception();
    }
    return link.Thrown != nullptr;
  }

  const diy::mpi::communicator Ranks;
  std::vector<char> Gathered;
  std::exception_ptr Thrown;
  std::exception_ptr Agreed; // once it is set, no rank communicates again in this Run()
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
      link.AllGather(mine, size);
      *all = link.Gathered.data();
      *total = link.Gathered.size();
    });
  };
  peers.exchange = [](const void* sent, const size_t* sentSizes, void* received,
                      const size_t* receivedSizes, void* context) {
    return Link::ForLibrary(context, [&](Link& link) {
      link.AllToAll(const_cast<char*>(static_cast<const char*>(sent)), sentSizes,
                    static_cast<char*>(received), receivedSizes);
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
  link.Thrown = link.Agreed = nullptr;
  std::exception_ptr failure;
  try {
    work();
  } catch (const std::exception&) {
    failure = link.Thrown ? link.Thrown : std::current_exception();
  }
  link.Agree(failure);
}

double Communicator::Max(double mine) const {
  const std::vector<double> all =
      this->IsAlone() ? std::vector{mine} : this->Shared->AllGather(mine);
  return *std::max_element(all.begin(), all.end());
}

double Communicator::Sum(double mine) const {
  const std::vector<double> all =
      this->IsAlone() ? std::vector{mine} : this->Shared->AllGather(mine);
  return std::accumulate(all.begin(), all.end(), 0.0);
}

} // namespace siac_plugin
