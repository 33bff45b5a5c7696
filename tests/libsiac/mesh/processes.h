// Threads that stand for the processes of one job.
#ifndef SIAC_TESTS_PROCESSES_H
#define SIAC_TESTS_PROCESSES_H

#include <siac/peers.h>

#include <condition_variable>
#include <functional>
#include <map>
#include <mutex>
#include <stdexcept>
#include <string>
#include <thread>
#include <vector>

class Processes {
public:
  // Returns what each process threw, or an empty text.
  std::vector<std::string> Run(int count, const std::function<void(int, const siac_peers*)>& work) {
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
  struct Member {
    Processes* all;
    int rank;
    int round;
    std::vector<char> pool;
  };

  std::string RunOne(int rank, const std::function<void(int, const siac_peers*)>& work) {
    Member member{this, rank, 0, {}};
    siac_peers peers = siac_peers_defaults();
    peers.share = AllGather;
    peers.context = &member;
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

  static int AllGather(const void* mine, size_t bytes, const void** all, size_t* total,
                       void* context) {
    Member& member = *static_cast<Member*>(context);
    Processes& team = *member.all;
    std::unique_lock lock(team.mutex);
    auto& round = team.rounds[member.round++];
    round[member.rank].assign(static_cast<const char*>(mine),
                              static_cast<const char*>(mine) + bytes);
    team.changed.notify_all();
    team.changed.wait(lock, [&] { return round.size() == team.size || team.failed; });
    member.pool.clear();
    for (const auto& [rank, given] : round) {
      member.pool.insert(member.pool.end(), given.begin(), given.end());
    }
    *all = member.pool.data();
    *total = member.pool.size();
    return round.size() != team.size;
  }

  size_t size = 0;
  bool failed = false;
  std::mutex mutex;
  std::condition_variable changed;
  std::map<int, std::map<int, std::vector<char>>> rounds;
};

#endif
