// One checker's way through a document, in a worker that is replaced when it dies.
#pragma once

#include <cstddef>
#include <deque>
#include <functional>
#include <memory>
#include <optional>
#include <set>
#include <string>

#include "fuzz/compare/comparison.h"
#include "fuzz/support/worker.h"

namespace leantwin::fuzz {

// What a lane says of one declaration. Of one outside its share, it says the default.
struct LaneReport {
  Answer answer{};
  std::optional<translate::KnownGap> gap{};
  ClaimReport claims{};
  bool is_death = false;  // the worker died here, and the next leaves this declaration out
};

std::string encode(const LaneReport& report);

// What a worker is told of those before it.
struct LaneHistory {
  bool is_first = true;
  std::size_t answered = 0;         // these it may assume: what it says of them is dropped
  std::set<std::size_t> crashed{};  // these it must leave out
};

class Lane {
 public:
  // Sends an encoded report for each declaration, and then one closing message of any text.
  using Body = std::function<void(const LaneHistory&, const Worker::Send&)>;

  // A first worker that works ahead does not crash at the declaration that it would report next, so
  // the second, which must go one by one, finds the place.
  enum class FirstWorker : bool { goes_in_order, works_ahead };

  Lane(Body body, std::size_t declarations, FirstWorker first, Patience patience);

  // The worker to wait for, which this starts if need be. Null once the lane is through.
  Worker* worker();
  // Takes in what the worker has sent, and deals with its end.
  void collect();

  [[nodiscard]] bool has_report() const;
  LaneReport take_report();
  [[nodiscard]] const std::string& closing() const { return closing_; }

 private:
  struct UnplacedCrash {
    std::size_t position;
    Answer answer;
  };

  void record(std::string message);
  void bury_worker();
  void finish();

  Body body_;
  std::size_t declarations_;
  FirstWorker first_;
  Patience patience_;
  LaneHistory history_;
  std::unique_ptr<Worker> worker_;
  std::size_t heard_ = 0;  // from the present worker
  std::size_t taken_ = 0;
  std::deque<std::string> reports_;
  std::optional<UnplacedCrash> unplaced_;
  std::string closing_;
  bool through_ = false;
};

}  // namespace leantwin::fuzz
