// A case, and the oracles that its seed chooses for it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "fuzz/cases/settings.h"

namespace leantwin::fuzz {

using Seeds = std::vector<std::uint64_t>;

// A second run of the case, which must give the same verdicts.
enum class Rerun : std::uint8_t {
  none,
  caches_off,
  colliding_hashes,
  eager_collection,
  brief_guesses,
  rewritten,
  completed,       // as an export, which states the records that the kernel derives
  queried,         // through the kernel's library interface
  explained,       // by the spec, keeping what an audit shows
  unsafe_checked,  // by the kernel, which checks unsafe declarations too
  all_unsafe,      // the same, with every declaration marked unsafe
  starved,         // with too small a budget for one declaration
  spec_starved,    // the same, by the spec
  scheduled,       // by the kernel as a whole file, the prelude included
  last = scheduled,
};

std::string_view to_string(Rerun rerun);

// What a case stands on: nothing, or from one up, the prelude or each of the user's files.
enum class BaseId : std::size_t { empty = 0 };

struct TestCase {
  Case content{};
  BaseId base = BaseId::empty;
  bool is_grown = false;  // it is large, and only its cost is of interest
  Claims claims = Claims::ignore;
  Rerun rerun = Rerun::none;
  Rewrite rewrite = Rewrite::binders;
  std::uint64_t rerun_seed = 0;
  std::span<const Declaration> prelude{};  // under Rerun::scheduled, the base
};

// The declarations of the second run, under Rerun::rewritten.
std::vector<Declaration> rewritten(TermStore& terms, const TestCase& test);

class CaseMaker {
 public:
  // Throws InputError.
  CaseMaker(TermStore& terms, const Settings& settings);

  // Several seeds give their cases one after another, and none gives the prelude.
  TestCase make(const Seeds& seeds);
  // For a coverage-guided fuzzer. The settings must name no files.
  TestCase make(std::span<const std::uint8_t> bytes);

  [[nodiscard]] std::size_t base_count() const { return bases_.size(); }
  [[nodiscard]] std::span<const Declaration> declarations(BaseId base) const {
    return bases_[static_cast<std::size_t>(base)];
  }

  // Whether the prelude, or one of the user's files, has this declaration.
  [[nodiscard]] bool has_in_a_base(const Declaration& declaration) const;

 private:
  TestCase make_one(std::uint64_t seed);
  std::optional<TestCase> grown(std::uint64_t seed);
  [[nodiscard]] TestCase test_of(Case content, BaseId base, std::uint64_t seed) const;

  const Settings& settings_;
  std::deque<std::vector<Declaration>> bases_;
  std::optional<Generator> generator_;
  std::deque<Mutator> mutators_;
};

}  // namespace leantwin::fuzz
