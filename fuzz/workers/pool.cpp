#include "fuzz/workers/pool.h"

#include <fmt/core.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <cstdio>
#include <fstream>
#include <system_error>
#include <vector>

#include "kernel/term/memory.h"

namespace leantwin::fuzz {
namespace {

using std::chrono::steady_clock;

// Status 0 is no proof of having finished: a kernel that is linked in may call `exit`.
constexpr int kWorkerFinished = 69;
constexpr int kWorkerThrew = 70;
constexpr int kWorkerOutOfMemory = 71;

// A worker writes lines: a message, an error after this mark, or an empty one as a pulse.
constexpr char kErrorMark = '!';

std::function<void()> on_pulse;
steady_clock::time_point next_pulse;

[[noreturn]] void live_as_worker(const Job<std::string>& job, pid_t parent, int pipe) {
  ::prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (::getppid() != parent) ::_exit(0);
  // Crashes are expected here, and standard output is for the parent's report alone.
  const rlimit no_core{0, 0};
  ::setrlimit(RLIMIT_CORE, &no_core);
  ::dup2(STDERR_FILENO, STDOUT_FILENO);
  const auto send = [pipe](const std::string& line) {
    if (!write_fully(pipe, line + '\n')) ::_exit(0);
  };
  on_pulse = [&] { send({}); };
  on_fatal_lack_of_memory([] { ::_exit(kWorkerOutOfMemory); });
  try {
    job.work(send);
    ::_exit(kWorkerFinished);
  } catch (const std::bad_alloc&) {
    ::_exit(kWorkerOutOfMemory);
  } catch (const CannotRun& error) {
    send(kErrorMark + Json(error.what()).text());
  } catch (const std::system_error& error) {
    send(kErrorMark + Json(error.what()).text());
  } catch (const std::exception& error) {
    std::fprintf(stderr, "leantwin: internal error: %s\n", error.what());
  } catch (...) {  // it must not unwind into the parent's frames
  }
  ::_exit(kWorkerThrew);
}

std::optional<Death> death_by(int status) {
  const int code = WIFEXITED(status) ? WEXITSTATUS(status) : -1;
  if (code == kWorkerFinished) return std::nullopt;
  return code == kWorkerOutOfMemory ? Death{"out of memory", true} : Death{describe_status(status)};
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

void pulse() {
  const steady_clock::time_point now = steady_clock::now();
  if (!on_pulse || now < next_pulse) return;
  next_pulse = now + std::chrono::milliseconds(50);
  on_pulse();
}

WorkerPool::Worker::Worker(Job<std::string> given) : job(std::move(given)) {
  Pipe ends;
  const pid_t parent = ::getpid();
  std::fflush(nullptr);
  process = ::fork();
  if (process < 0) throw_errno("cannot start a worker");
  if (process == 0) live_as_worker(job, parent, ends.write_end.number());
  pipe = std::move(ends.read_end);
}

WorkerPool::Worker::~Worker() {
  if (process == 0) return;
  ::kill(process, SIGKILL);
  ::waitpid(process, nullptr, 0);
}

void WorkerPool::Worker::receive() {
  std::size_t end = unread.size();
  if (!pipe.read_into(unread)) death = death_by(reap(std::exchange(process, 0)));
  std::size_t begin = 0;
  for (; (end = unread.find('\n', end)) != std::string::npos; begin = ++end) {
    const std::string line = unread.substr(begin, end - begin);
    if (line.starts_with(kErrorMark)) throw CannotRun(decode<std::string>(line.substr(1)));
    if (!line.empty()) job.received(line);
  }
  unread.erase(0, begin);
  last_heard = steady_clock::now();
}

void WorkerPool::Worker::enforce_patience() {
  const Patience& patience = job.patience;
  const auto silence = steady_clock::now() - last_heard;
  if (!patience || silence < *patience || silence < *patience * slowdown_of(process)) return;
  ::kill(process, SIGKILL);
  reap(std::exchange(process, 0));
  death = {describe_time_out(*patience)};
}

void WorkerPool::start_encoded(Job<std::string> job) {
  if (isolation_ == Isolation::fork) {
    workers_.emplace_back(std::move(job));
    return;
  }
  struct Pulsing {
    explicit Pulsing(std::function<void()> action) { on_pulse = std::move(action); }
    ~Pulsing() { on_pulse = {}; }
  } const pulsing(tick_);
  job.work(job.received);
  job.ended(std::nullopt);
}

void WorkerPool::wait() {
  constexpr int kMomentMilliseconds = 100;
  std::vector<pollfd> watched;
  for (const Worker& worker : workers_) watched.push_back({worker.pipe.number(), POLLIN, 0});
  if (!watched.empty() && ::poll(watched.data(), watched.size(), kMomentMilliseconds) >= 0) {
    auto next = workers_.begin();
    for (const pollfd& heard : watched) {
      const auto worker = next++;
      heard.revents != 0 ? worker->receive() : worker->enforce_patience();
      if (worker->process != 0) continue;
      worker->job.ended(worker->death);
      workers_.erase(worker);
    }
  }
  tick_();
}

void WorkerPool::finish() {
  while (!workers_.empty()) wait();
}

void WorkerPool::dismiss() {
  for (const Worker& worker : workers_) worker.job.ended(std::nullopt);
  workers_.clear();
}

std::optional<Death> run_in_worker(Patience patience, const std::function<void()>& task) {
  std::optional<Death> result;
  WorkerPool pool;
  pool.start<bool>({.work = [&](const Post<bool>&) { task(); },
                    .patience = patience,
                    .ended = [&](const std::optional<Death>& death) { result = death; }});
  pool.finish();
  return result;
}

}  // namespace leantwin::fuzz
