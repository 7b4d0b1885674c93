// Runs a campaign's jobs, each in a forked worker or, for a debugger, in this process.
#pragma once

#include <sys/mman.h>

#include <atomic>
#include <functional>
#include <list>
#include <new>
#include <optional>
#include <string>

#include "fuzz/campaign/lab.h"
#include "fuzz/campaign/message.h"
#include "fuzz/support/worker.h"

namespace leantwin::fuzz {

// A value that a process and the workers it forks afterwards all see.
template <class Value>
class SharedAtomic {
 public:
  explicit SharedAtomic(Value initial) {
    void* page =
        ::mmap(nullptr, sizeof *value_, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (page == MAP_FAILED) throw std::bad_alloc();
    value_ = new (page) std::atomic<Value>(initial);
  }
  ~SharedAtomic() { ::munmap(value_, sizeof *value_); }
  SharedAtomic(const SharedAtomic&) = delete;
  SharedAtomic& operator=(const SharedAtomic&) = delete;

  std::atomic<Value>* operator->() const { return value_; }

 private:
  std::atomic<Value>* value_;
};

struct Job {
  std::function<void(const Post&)> work{};
  Patience patience{};  // between two pulses of the lab
  // These two run in this process. `ended` is told how the worker died, if it did.
  Post received{};
  std::function<void(const std::optional<std::string>& death)> ended{};
};

enum class Isolation : bool { none, fork };

class Crew {
 public:
  // `tick` is called several times a second while jobs run. The error of a worker is thrown as
  // std::runtime_error.
  Crew(Lab& lab, Isolation isolation, std::function<void()> tick)
      : lab_(lab), isolation_(isolation), tick_(std::move(tick)) {}

  void start(Job job);
  // Returns after some news, or after a moment.
  void wait();
  void finish();
  // Ends every job, as if it had had nothing more to say.
  void dismiss();

  [[nodiscard]] std::size_t size() const { return members_.size(); }

 private:
  struct Member {
    Job job;
    std::optional<Worker> worker{};
    bool finished = false;
  };

  void work_forked(const Job& job, const Worker::Send& send);
  static void deliver(Member& member);

  Lab& lab_;
  Isolation isolation_;
  std::function<void()> tick_;
  std::list<Member> members_;
};

}  // namespace leantwin::fuzz
