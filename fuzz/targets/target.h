// A checker under test, other than our own kernel. Each way of reaching one is a subclass.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "fuzz/compare/comparison.h"
#include "fuzz/targets/exporter.h"
#include "fuzz/workers/worker.h"

namespace leantwin::fuzz {

struct TargetLimits {
  std::chrono::milliseconds time = std::chrono::seconds(60);  // of one request
  std::optional<std::size_t> memory_bytes{};                  // resident, of all its processes
  std::optional<std::uint64_t>
      work{};  // of a declaration, if the target counts it: then it declines
};

struct Request {
  std::span<const Declaration> declarations;  // as Exporter::completed returns them
  const Exporter* base = nullptr;             // its prelude is what they stand on
  // The same before they were completed, for a target that derives the rest itself. It may be
  // empty.
  std::span<const Declaration> stated{};

  // The declarations, after the part of the base that they need.
  [[nodiscard]] std::vector<Declaration> standalone() const;
};

enum class Reply : std::uint8_t { accept, reject, decline, crash, time_out, out_of_memory };
std::string_view to_string(Reply reply);

// By the Lean Kernel Arena's protocol: 0, 1, 2, and a crash for any other.
Reply reply_of_code(int code);

// The answer on the first declaration that was not accepted, or an acceptance of them all.
struct Response {
  Reply reply = Reply::accept;
  std::string ending{};  // as "exit status 101"; it is the same for all failures of one kind
  std::string output{};  // the checker's own words, as raw bytes
  std::optional<std::size_t> position{};  // among the request's declarations, if the target tells
  std::optional<std::uint64_t> work{};    // for them all, in the target's own unit, if it counts
};

// A target gives no reason code, so a rejection has Reason::malformed and a decline
// Reason::unsupported. Running out of memory is a decline, and a time-out is a crash.
Answer to_answer(const Response& response);

// The first and the last lines of a checker's output, cut short and safe to print.
std::vector<std::string> telling_lines(std::string_view output);

enum class Link : std::uint8_t {
  command,     // a process for each request, so that valid cases are best sent many at a time
  server,      // a process that stays up, and checks a base once
  in_process,  // a crash or a hang is that of our worker
};

// It is made in the main process and used there or in forked workers, so one that keeps a process
// starts its own in each. Every request is forgotten before the next. A request that kills or hangs
// that process is answered with the fact, and the next starts another. Trouble that is no fault of
// the request is thrown as CannotRun.
class Target {
 public:
  Target(std::string name, Link link, TargetLimits limits = {})
      : name_(std::move(name)), link_(link), limits_(limits) {}
  virtual ~Target() = default;

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] Link link() const { return link_; }
  // They may change from one request to the next.
  TargetLimits& limits() { return limits_; }

  virtual Response check(const Request& request);
  // On a whole export as it is written, which may be malformed.
  virtual Response check_text(std::string_view ndjson) = 0;
  virtual Response check_file(const std::string& path);

  // The request's last block, with all that the target derives for it. Nothing if the target does
  // not tell, or does not accept the request.
  virtual std::optional<InductiveBlock> derived_records(TermStore& /*terms*/,
                                                        const Request& /*request*/) {
    return std::nullopt;
  }
  // The value of the definition that it has just accepted, with the body below its lambdas in head
  // normal form. Null if the target does not tell, or has nothing to reduce.
  virtual Expr last_reduct(TermStore& /*terms*/) { return {}; }
  // Whether it is known to take blocks as they are stated, so that they need not be completed.
  [[nodiscard]] virtual bool derives_records() const { return false; }
  // Some of the names that it gives to its own variables, with dots between their components.
  virtual std::vector<std::string> variables() { return {}; }
  // The hash that the target gives each of these terms, if it tells.
  virtual std::optional<std::vector<std::uint64_t>> hashes(std::span<const Expr> /*terms*/) {
    return std::nullopt;
  }

 private:
  std::string name_;
  Link link_;
  TargetLimits limits_;
};

using Targets = std::vector<std::shared_ptr<Target>>;

}  // namespace leantwin::fuzz
