#include "distributed/Team.h"

#include "common/Error.h"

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

constexpr int ParcelTag = 5142;
// MPI counts bytes in an int.
constexpr size_t LongestMessage = size_t{1} << 30;

// Carries the team's failure up to Run(). It is no std::exception, so nothing else catches it.
struct Stopped {
  std::exception_ptr Failure;
};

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

std::vector<Span> Spans(std::vector<char>& bytes) {
  std::vector<Span> spans;
  for (size_t first = 0; first < bytes.size(); first += LongestMessage) {
    spans.push_back(
        {&bytes[first], static_cast<int>(std::min(bytes.size() - first, LongestMessage))});
  }
  return spans;
}

} // namespace

Team Team::World() {
  Team team;
  vtkMultiProcessController* controller = vtkMultiProcessController::GetGlobalController();
  if (controller && controller->IsA("vtkMPIController")) {
    team.Controller = controller;
    team.OwnRank = controller->GetLocalProcessId();
    team.RankCount = controller->GetNumberOfProcesses();
  }
  return team;
}

std::exception_ptr Team::Agree(const std::exception_ptr& failure) const {
  const diy::mpi::communicator ranks = vtkDIYUtilities::GetCommunicator(this->Controller);
  const std::string message = failure ? MessageOf(failure) : "";
  const int aborted = this->RankCount;
  const int fine = aborted + 1;
  const int mine = !failure ? fine : (message.empty() ? aborted : this->OwnRank);
  int lowest = fine;
  diy::mpi::all_reduce(ranks, mine, lowest, diy::mpi::minimum<int>());
  if (lowest >= aborted) {
    return lowest == fine ? nullptr : std::make_exception_ptr(Aborted());
  }
  std::vector<char> letters(message.begin(), message.end());
  diy::mpi::broadcast(ranks, letters, lowest);
  return std::make_exception_ptr(Error(std::string(letters.begin(), letters.end())));
}

void Team::StopIfAnyFailed() const {
  if (const std::exception_ptr failure = this->Agree(nullptr)) {
    throw Stopped{failure};
  }
}

void Team::Run(const std::function<void()>& work) const {
  if (this->IsAlone()) {
    work();
    return;
  }
  std::exception_ptr failure;
  try {
    work();
  } catch (const Stopped& stopped) {
    std::rethrow_exception(stopped.Failure);
  } catch (const std::exception&) {
    failure = std::current_exception();
  }
  if (const std::exception_ptr agreed = this->Agree(failure)) {
    std::rethrow_exception(agreed);
  }
}

std::vector<Parcel> Team::Share(const Parcel& mine) const {
  if (this->IsAlone()) {
    return {mine};
  }
  const diy::mpi::communicator ranks = vtkDIYUtilities::GetCommunicator(this->Controller);
  std::vector<char> bytes = mine.Bytes;
  bytes.push_back(0); // DIY reads the first item of every list
  this->StopIfAnyFailed();
  std::vector<std::vector<char>> lists;
  diy::mpi::all_gather(ranks, bytes, lists);
  std::vector<Parcel> all(this->RankCount);
  for (int rank = 0; rank < this->RankCount; ++rank) {
    all[rank].Bytes = std::move(lists[rank]);
    all[rank].Bytes.pop_back();
  }
  return all;
}

// All memory is allocated before the first message, so that no rank can fail halfway through.
std::vector<Parcel> Team::Exchange(std::vector<Parcel> outgoing) const {
  if (this->IsAlone()) {
    return outgoing;
  }
  const diy::mpi::communicator ranks = vtkDIYUtilities::GetCommunicator(this->Controller);
  std::vector<Parcel> incoming(this->RankCount);
  std::vector<unsigned long> sent(this->RankCount);
  std::vector<unsigned long> received(this->RankCount);
  std::swap(incoming[this->OwnRank], outgoing[this->OwnRank]);
  std::transform(outgoing.begin(), outgoing.end(), sent.begin(),
                 [](const Parcel& parcel) { return parcel.Bytes.size(); });
  this->StopIfAnyFailed();
  diy::mpi::all_to_all(ranks, sent, received);
  for (int rank = 0; rank < this->RankCount; ++rank) {
    if (rank != this->OwnRank) {
      incoming[rank].Bytes.resize(received[rank]);
    }
  }
  this->StopIfAnyFailed();
  std::vector<diy::mpi::request> requests;
  for (int step = 1; step < this->RankCount; ++step) {
    const int rank = (this->OwnRank + step) % this->RankCount;
    for (Span& span : Spans(incoming[rank].Bytes)) {
      requests.push_back(ranks.irecv(rank, ParcelTag, span));
    }
    for (const Span& span : Spans(outgoing[rank].Bytes)) {
      requests.push_back(ranks.isend(rank, ParcelTag, span));
    }
  }
  for (diy::mpi::request& request : requests) {
    request.wait();
  }
  return incoming;
}

double Team::Max(double mine) const {
  const std::vector<double> all = this->Collect(mine);
  return *std::max_element(all.begin(), all.end());
}

double Team::Sum(double mine) const {
  const std::vector<double> all = this->Collect(mine);
  return std::accumulate(all.begin(), all.end(), 0.0);
}

} // namespace siac_plugin
