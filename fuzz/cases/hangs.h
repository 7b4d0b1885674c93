// What all workers of a campaign have learnt of the cases on which a target hangs.
#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "fuzz/generators/generator.h"
#include "fuzz/workers/shared.h"

namespace leantwin::fuzz {

// The kinds that a case is of: its fault, its features, and the constants that it takes from its
// base.
std::vector<std::string> kinds_of(TermStore& terms, const Case& content);

class HangHistory {
 public:
  // The kind for which the case should be held back. Now and then one is let through, so that a
  // kind that was blamed by chance is cleared.
  std::optional<std::string> withholds(std::span<const std::string> kinds);
  void note_sent(std::span<const std::string> kinds);
  // Of a case that was sent. It blames the kind that hangs most often, once that is often enough.
  void note_hang(std::span<const std::string> kinds);

  // Whether a hang with this cause has been sat out in full.
  bool is_confirmed(const std::string& cause) { return counts_of(cause).confirmed; }
  void confirm(const std::string& cause) { counts_of(cause).confirmed = true; }

 private:
  struct Counts {
    std::atomic<std::uint64_t> key;
    std::atomic<std::uint64_t> sent;
    std::atomic<std::uint64_t> hung;
    std::atomic<std::uint64_t> held;
    std::atomic<bool> blamed;
    std::atomic<bool> confirmed;

    [[nodiscard]] bool hangs_often() const;
  };

  Counts& counts_of(const std::string& name);

  Shared<std::array<Counts, 4096>> table_;
};

}  // namespace leantwin::fuzz
