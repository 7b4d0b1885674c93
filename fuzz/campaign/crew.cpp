#include "fuzz/campaign/crew.h"

#include <sys/resource.h>
#include <unistd.h>

#include <stdexcept>
#include <system_error>
#include <vector>

#include "fuzz/campaign/codec.h"

namespace leantwin::fuzz {
namespace {

// Calls `action` at most twenty times a second.
std::function<void()> throttled(std::function<void()> action) {
  using std::chrono::steady_clock;
  return [action = std::move(action), next = steady_clock::time_point()]() mutable {
    const steady_clock::time_point now = steady_clock::now();
    if (now < next) return;
    next = now + std::chrono::milliseconds(50);
    action();
  };
}

}  // namespace

void Crew::start(Job job) {
  if (isolation_ == Isolation::none) {
    lab_.set_pulse(throttled(tick_));
    job.work(job.received);
    job.ended(std::nullopt);
    return;
  }
  Member& member = members_.emplace_back(std::move(job));
  member.worker.emplace([&](const Worker::Send& send) { work_forked(member.job, send); },
                        member.job.patience);
}

void Crew::work_forked(const Job& job, const Worker::Send& send) {
  // Crashes are expected here, and standard output is for the summary alone.
  const rlimit no_core{0, 0};
  ::setrlimit(RLIMIT_CORE, &no_core);
  ::dup2(STDERR_FILENO, STDOUT_FILENO);

  const Post post = [&](const Message& message) { send(encode_message(message)); };
  lab_.set_pulse(throttled([&] { send({}); }));
  try {
    job.work(post);
    post({.finished = true});
  } catch (const CommandNotFound& error) {
    post({.error = error.what()});
  } catch (const std::system_error& error) {
    post({.error = error.what()});
  }
}

void Crew::deliver(Member& member) {
  for (auto& inbox = member.worker->inbox(); !inbox.empty(); inbox.pop_front()) {
    if (inbox.front().empty()) continue;
    const Message message = decode_message(inbox.front());
    if (message.error) throw std::runtime_error(*message.error);
    member.finished = message.finished;
    member.job.received(message);
  }
}

void Crew::wait() {
  std::vector<Worker*> workers;
  for (Member& member : members_) workers.push_back(&*member.worker);
  if (!workers.empty()) Worker::wait_for_any(workers);
  for (auto member = members_.begin(); member != members_.end();) {
    deliver(*member);
    if (!member->worker->ended()) {
      ++member;
      continue;
    }
    member->job.ended(member->finished ? std::nullopt : std::optional(member->worker->ending()));
    member = members_.erase(member);
  }
  tick_();
}

void Crew::finish() {
  while (!members_.empty()) wait();
}

void Crew::dismiss() {
  for (const Member& member : members_) member.job.ended(std::nullopt);
  members_.clear();
}

}  // namespace leantwin::fuzz
