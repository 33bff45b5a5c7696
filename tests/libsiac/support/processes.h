// Peers for libsiac's shared calls, played by threads.
#ifndef SIAC_TESTS_PROCESSES_H
#define SIAC_TESTS_PROCESSES_H

#include <siac/peers.h>

#include <algorithm>
#include <condition_variable>
#include <functional>
#include <map>
#include <mutex>
#include <numeric>
#include <stdexcept>
#include <string>
#include <thread>
#include <vector>

class Processes {
public:
  using Work = std::function<void(int rank, const siac_peers*)>;

  // Returns what each process threw, or an empty text.
  std::vector<std::string> Run(int count, const Work& work) {
    size = count;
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

  struct Member {
    Processes* all;
    int rank;
    int round;
    Bytes gathered;
  };

  std::string RunOne(int rank, const Work& work) {
    Member member{this, rank, 0, {}};
    const siac_peers peers{sizeof peers, AllGather, &member, AllToAll, rank, size};
    try {
      work(rank, &peers);
      return "";
    } catch (const std::runtime_error& failure) {
      const std::lock_guard lock(mutex);
      failed = true;
      changed.notify_all();
      return failure.what();
    }
  }

  // Posts a message for each rank, and gathers those for this one. Returns whether one failed.
  static bool Meet(Member& member, std::vector<Bytes> messages) {
    Processes& all = *member.all;
    std::unique_lock lock(all.mutex);
    auto& round = all.rounds[member.round++];
    round[member.rank] = std::move(messages);
    all.changed.notify_all();
    const auto complete = [&] { return static_cast<int>(round.size()) == all.size; };
    all.changed.wait(lock, [&] { return complete() || all.failed; });
    member.gathered.clear();
    for (const auto& [rank, posted] : round) {
      member.gathered.insert(member.gathered.end(), posted[member.rank].begin(),
                             posted[member.rank].end());
    }
    return !complete();
  }

  static int AllGather(const void* mine, size_t bytes, const void** all, size_t* total,
                       void* context) {
    Member& member = *static_cast<Member*>(context);
    const auto* first = static_cast<const char*>(mine);
    const bool failed = Meet(member, std::vector(member.all->size, Bytes(first, first + bytes)));
    *all = member.gathered.data();
    *total = member.gathered.size();
    return failed;
  }

  static int AllToAll(const void* sent, const size_t* sentSizes, void* received,
                      const size_t* receivedSizes, void* context) {
    Member& member = *static_cast<Member*>(context);
    const int count = member.all->size;
    std::vector<Bytes> messages;
    const auto* next = static_cast<const char*>(sent);
    for (int rank = 0; rank < count; next += sentSizes[rank++]) {
      messages.emplace_back(next, next + sentSizes[rank]);
    }
    if (Meet(member, messages) ||
        member.gathered.size() != std::accumulate(receivedSizes, receivedSizes + count, size_t{})) {
      return 1;
    }
    std::copy(member.gathered.begin(), member.gathered.end(), static_cast<char*>(received));
    return 0;
  }

  int size = 0;
  bool failed = false;
  std::mutex mutex;
  std::condition_variable changed;
  std::map<int, std::map<int, std::vector<Bytes>>> rounds;
};

#endif
