#include "fuzz/support/worker.h"

#include <fmt/core.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <fstream>
#include <map>
#include <vector>

#include "fuzz/support/wire.h"

namespace leantwin::fuzz {
namespace {

constexpr int kWorkerThrew = 70;
constexpr int kWorkerOutOfMemory = 71;

[[noreturn]] void live_as_worker(const std::function<void(const Worker::Send&)>& body, pid_t parent,
                                 int pipe) {
  ::prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (::getppid() != parent) ::_exit(0);
  try {
    body([&](std::string_view message) {
      if (!write_fully(pipe, WireWriter().text(message).bytes())) ::_exit(0);
    });
    ::_exit(0);
  } catch (const std::bad_alloc&) {
    ::_exit(kWorkerOutOfMemory);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "leantwin: internal error: %s\n", error.what());
  } catch (...) {  // it must not unwind into the parent's frames
  }
  ::_exit(kWorkerThrew);
}

// How much longer the process has taken for waiting its turn on a busy machine, which is no hang.
double slowdown_of(pid_t process) {
  constexpr double kMostSlowdown = 20;
  constexpr double kLeastNanoseconds = 1e8;  // or one brief wait would excuse a sleeper
  double running = 0;
  double waiting = 0;
  std::ifstream(fmt::format("/proc/{}/schedstat", process)) >> running >> waiting;
  return std::min(1 + waiting / std::max(running, kLeastNanoseconds), kMostSlowdown);
}

}  // namespace

Worker::Worker(const std::function<void(const Send&)>& body, Patience patience)
    : patience_(patience), last_heard_(std::chrono::steady_clock::now()) {
  Pipe pipe;
  const pid_t parent = ::getpid();
  std::fflush(nullptr);
  process_ = ::fork();
  if (process_ < 0) throw_errno("cannot start a worker");
  if (process_ == 0) live_as_worker(body, parent, pipe.write_end.number());
  pipe_ = std::move(pipe.read_end);
}

Worker::~Worker() {
  if (ended()) return;
  ::kill(process_, SIGKILL);
  ::waitpid(process_, nullptr, 0);
}

void Worker::receive() {
  if (!pipe_.read_into(partial_)) {
    const int status = reap(std::exchange(process_, 0));
    out_of_memory_ = WIFEXITED(status) && WEXITSTATUS(status) == kWorkerOutOfMemory;
    ending_ = out_of_memory_ ? "out of memory" : describe_status(status);
    return;
  }
  last_heard_ = std::chrono::steady_clock::now();
  WireReader reader(partial_);
  while (reader.has_text()) inbox_.push_back(reader.text());
  partial_.erase(0, partial_.size() - reader.left());
}

void Worker::enforce_patience() {
  const auto silence = std::chrono::steady_clock::now() - last_heard_;
  if (!patience_ || silence < *patience_ || silence < *patience_ * slowdown_of(process_)) return;
  ::kill(process_, SIGKILL);
  reap(std::exchange(process_, 0));
  ending_ = describe_time_out(*patience_);
}

void Worker::wait_for_any(std::span<Worker* const> workers) {
  constexpr int kMomentMilliseconds = 100;
  std::vector<pollfd> watched;
  for (const Worker* worker : workers) watched.push_back({worker->pipe_.number(), POLLIN, 0});
  if (::poll(watched.data(), watched.size(), kMomentMilliseconds) < 0) return;
  for (std::size_t i = 0; i < workers.size(); ++i) {
    if (watched[i].revents != 0) {
      workers[i]->receive();
    } else {
      workers[i]->enforce_patience();
    }
  }
}

void run_in_workers(std::size_t count, unsigned jobs, Patience patience,
                    const std::function<std::string(std::size_t)>& task,
                    const std::function<void(std::size_t, const TaskResult&)>& done) {
  std::map<std::size_t, Worker> running;
  for (std::size_t next = 0; next < count || !running.empty();) {
    for (; next < count && running.size() < jobs; ++next) {
      running.try_emplace(next, [&](const Worker::Send& send) { send(task(next)); }, patience);
    }
    std::vector<Worker*> workers;
    for (auto& entry : running) workers.push_back(&entry.second);
    Worker::wait_for_any(workers);
    for (auto& [index, worker] : running) {
      if (!worker.ended()) continue;
      done(index, worker.inbox().empty() ? TaskResult{.failure = worker.ending()}
                                         : TaskResult{.answer = worker.inbox().front()});
    }
    std::erase_if(running, [](const auto& entry) { return entry.second.ended(); });
  }
}

TaskResult run_in_worker(Patience patience, const std::function<std::string()>& task) {
  TaskResult result;
  run_in_workers(
      1, 1, patience, [&](std::size_t) { return task(); },
      [&](std::size_t, const TaskResult& given) { result = given; });
  return result;
}

}  // namespace leantwin::fuzz
