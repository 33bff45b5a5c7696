// Peers for libsiac's shared calls, played by threads, which count what they receive.
#ifndef SIAC_TESTS_PROCESSES_H
#define SIAC_TESTS_PROCESSES_H

#include <siac/peers.h>

#include <algorithm>
#include <cmath>
#include <condition_variable>
#include <cstddef>
#include <deque>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <stdexcept>
#include <string>
#include <thread>
#include <utility>
#include <vector>

class Processes {
public:
  using Work = std::function<void(int rank, const siac_peers*)>;

  // By default an odd number of processes have `pass`, so that a test of both kinds of number tries
  // both kinds of caller. Those without it give the struct as it was first released.
  enum class Pass { IfOdd, Given, Lacking };
  explicit Processes(Pass choice = Pass::IfOdd) : pass(choice) {}

  struct Traffic {
    double messages = 0;
    double bytes = 0;
    int allGathers = 0;
  };

  // What a process has received from others since it last asked.
  static Traffic TakeTraffic(const siac_peers* peers) {
    return std::exchange(static_cast<Member*>(peers->context)->traffic, {});
  }

  // Returns what each process threw, or an empty text.
  std::vector<std::string> Run(int count, const Work& work) {
    members = std::vector<Member>(count);
    std::vector<std::string> failures(count);
    std::vector<std::thread> threads;
    threads.reserve(count);
    for (int rank = 0; rank < count; ++rank) {
      threads.emplace_back([&, rank] { failures[rank] = RunOne(rank, work); });
    }
    for (std::thread& thread : threads) {
      thread.join();
    }
    return failures;
  }

private:
  using Bytes = std::vector<char>;
  using Message = std::shared_ptr<const Bytes>;

  struct Member {
    Processes* all = nullptr;
    int rank = 0;
    bool ended = false;
    std::map<int, std::deque<Message>> inbox; // by sender
    std::condition_variable changed;
    Message gathered;
    Traffic traffic;
  };

  int Size() const { return static_cast<int>(members.size()); }

  std::string RunOne(int rank, const Work& work) {
    Member& member = members[rank];
    member.all = this;
    member.rank = rank;
    siac_peers peers{sizeof peers, AllGather, &member, AllToAll, rank, Size(), SendAndReceive};
    if (pass == Pass::Lacking || (pass == Pass::IfOdd && Size() % 2 == 0)) {
      peers.struct_size = offsetof(siac_peers, pass);
    }
    std::string failure;
    try {
      work(rank, &peers);
    } catch (const std::runtime_error& error) {
      failure = error.what();
    }
    const std::lock_guard lock(mutex);
    member.ended = true;
    for (Member& other : members) {
      other.changed.notify_one();
    }
    return failure;
  }

  static Message Copy(const void* bytes, size_t size) {
    const auto* first = static_cast<const char*>(bytes);
    return std::make_shared<Bytes>(first, first + size);
  }

  static void Send(const Member& from, int to, Message message) {
    const std::lock_guard lock(from.all->mutex);
    Member& receiver = from.all->members.at(to);
    receiver.inbox[from.rank].push_back(std::move(message));
    receiver.changed.notify_one();
  }

  // Null if the sender has ended instead.
  static Message Receive(Member& member, int from) {
    std::unique_lock lock(member.all->mutex);
    std::deque<Message>& queue = member.inbox[from];
    member.changed.wait(lock, [&] { return !queue.empty() || member.all->members.at(from).ended; });
    if (queue.empty()) {
      return nullptr;
    }
    Message message = std::move(queue.front());
    queue.pop_front();
    return message;
  }

  static bool ReceiveInto(Member& member, int from, void* received, size_t least, size_t most) {
    const Message message = Receive(member, from);
    if (!message || message->size() < least || message->size() > most) {
      return false;
    }
    std::copy(message->begin(), message->end(), static_cast<char*>(received));
    if (from != member.rank) {
      member.traffic.messages += 1;
      member.traffic.bytes += static_cast<double>(message->size());
    }
    return true;
  }

  // It goes through rank 0, but is counted as MPI would do it: log2(P) rounds for the sizes, and as
  // many for any bytes.
  static int AllGather(const void* mine, size_t size, const void** all, size_t* total,
                       void* context) {
    Member& member = *static_cast<Member*>(context);
    const int count = member.all->Size();
    Send(member, 0, Copy(mine, size));
    if (member.rank == 0) {
      auto joined = std::make_shared<Bytes>();
      for (int rank = 0; joined && rank < count; ++rank) {
        if (const Message part = Receive(member, rank)) {
          joined->insert(joined->end(), part->begin(), part->end());
        } else {
          joined = nullptr;
        }
      }
      for (int rank = 0; rank < count; ++rank) {
        Send(member, rank, joined);
      }
    }
    member.gathered = Receive(member, 0);
    if (!member.gathered) {
      return 1;
    }
    *all = member.gathered->data();
    *total = member.gathered->size();
    ++member.traffic.allGathers;
    member.traffic.messages += std::ceil(std::log2(count)) * (*total > 0 ? 2 : 1);
    member.traffic.bytes += static_cast<double>(*total - size + sizeof size * (count - 1));
    return 0;
  }

  static int AllToAll(const void* sent, const size_t* sentSizes, void* received,
                      const size_t* receivedSizes, void* context) {
    Member& member = *static_cast<Member*>(context);
    const auto* out = static_cast<const char*>(sent);
    for (int rank = 0; rank < member.all->Size(); out += sentSizes[rank++]) {
      if (sentSizes[rank] > 0) {
        Send(member, rank, Copy(out, sentSizes[rank]));
      }
    }
    auto* in = static_cast<char*>(received);
    for (int rank = 0; rank < member.all->Size(); in += receivedSizes[rank++]) {
      const size_t size = receivedSizes[rank];
      if (size > 0 && !ReceiveInto(member, rank, in, size, size)) {
        return 1;
      }
    }
    return 0;
  }

  static int SendAndReceive(const void* sent, size_t size, int to, void* received, size_t room,
                            int from, void* context) {
    Member& member = *static_cast<Member*>(context);
    Send(member, to, Copy(sent, size));
    return !ReceiveInto(member, from, received, 0, room);
  }

  const Pass pass;
  std::mutex mutex;
  std::vector<Member> members;
};

#endif
