// The one supervisor of workers. Fork only where no other thread runs.
#pragma once

#include <list>
#include <utility>

#include "fuzz/support/descriptor.h"
#include "fuzz/support/encoding.h"
#include "fuzz/workers/worker.h"

namespace leantwin::fuzz {

template <class Message>
struct Job {
  std::function<void(const Post<Message>&)> work{};
  Patience patience{};  // between two messages or pulses
  // These two run in the parent.
  Post<Message> received = [](const Message&) {};
  std::function<void(const std::optional<Death>&)> ended = [](const std::optional<Death>&) {};
};

// Without it, a job runs to its end in this process when it is started, for a debugger.
enum class Isolation : bool { none, fork };

// A worker dies with the pool, and with its parent.
class WorkerPool {
 public:
  // `tick` is called several times a second while jobs run.
  explicit WorkerPool(
      Isolation isolation = Isolation::fork, std::function<void()> tick = [] {})
      : isolation_(isolation), tick_(std::move(tick)) {}

  template <class Message>
  void start(Job<Message> job) {
    const auto work = [&](const Post<std::string>& send) {
      job.work([&](const Message& message) { send(encode(message)); });
    };
    const auto received = [take = std::move(job.received)](const std::string& line) {
      take(decode<Message>(line));
    };
    start_encoded({work, job.patience, received, std::move(job.ended)});
  }

  // Returns after some news, or after a moment. Throws CannotRun.
  void wait();
  void finish();
  // Ends every job, as if it had had nothing more to say.
  void dismiss();

  [[nodiscard]] std::size_t size() const { return workers_.size(); }

 private:
  struct Worker {
    explicit Worker(Job<std::string> given);
    ~Worker();
    Worker(const Worker&) = delete;
    Worker& operator=(const Worker&) = delete;

    void receive();
    void enforce_patience();

    Job<std::string> job;
    int process = 0;  // until it has ended
    Descriptor pipe;
    std::chrono::steady_clock::time_point last_heard = std::chrono::steady_clock::now();
    std::string unread;
    std::optional<Death> death;
  };

  void start_encoded(Job<std::string> job);

  Isolation isolation_;
  std::function<void()> tick_;
  std::list<Worker> workers_;
};

}  // namespace leantwin::fuzz
