// One checker's way through a document, in a worker that is replaced when it dies.
#pragma once

#include <cstddef>
#include <deque>
#include <functional>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "fuzz/compare/comparison.h"
#include "fuzz/workers/pool.h"

namespace leantwin::fuzz {

// What a run says of one declaration. Of one outside its share, it says the default.
struct CheckerReport {
  Answer answer{};
  std::optional<translate::KnownGap> gap{};
  ClaimReport claims{};
  std::optional<translate::Contradiction> contradiction{};
  std::string observation{};
  bool is_death = false;  // the worker died here, and the next leaves this declaration out
};

// What a worker is told of those before it.
struct RunHistory {
  bool is_first = true;
  std::size_t answered = 0;         // these it may assume: what it says of them is dropped
  std::set<std::size_t> crashed{};  // these it must leave out
};

class CheckerRun {
 public:
  // Posts a report for each declaration, and returns the primitives that it has assumed.
  using Body = std::function<std::vector<Name>(const RunHistory&, const Post<CheckerReport>&)>;

  // A first worker that works ahead does not crash at the declaration that it would report next, so
  // the second, which must go one by one, finds the place.
  enum class FirstWorker : bool { goes_in_order, works_ahead };

  CheckerRun(Body body, std::size_t declarations, FirstWorker first, Patience patience)
      : body_(std::move(body)), declarations_(declarations), first_(first), patience_(patience) {}

  // Starts a worker, unless one is at work or the run is through.
  void resume(WorkerPool& pool);

  [[nodiscard]] bool has_report() const;
  CheckerReport take_report();
  [[nodiscard]] const std::vector<std::string>& assumed() const { return assumed_; }

 private:
  struct UnplacedCrash {
    std::size_t position;
    Answer answer;
  };

  void record(CheckerReport report);
  void bury_worker(const Death& death);
  void finish();

  Body body_;
  std::size_t declarations_;
  FirstWorker first_;
  Patience patience_;
  RunHistory history_;
  std::size_t heard_ = 0;  // from the present worker
  std::size_t taken_ = 0;
  std::deque<CheckerReport> reports_;
  std::optional<UnplacedCrash> unplaced_;
  std::vector<std::string> assumed_;
  bool at_work_ = false;
  bool through_ = false;
};

}  // namespace leantwin::fuzz
