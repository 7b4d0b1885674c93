// Test cases, each a pure function of a seed or of a byte string. No checker is consulted.
//
// A case's terms lie in the store after all that the constructors below built, so the caller may
// mark the store once they have returned, and rewind to that mark after each case.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "fuzz/generators/catalogue.h"
#include "fuzz/generators/collisions.h"
#include "fuzz/generators/entropy.h"
#include "kernel/term/declaration.h"
#include "kernel/term/store.h"

namespace leantwin::fuzz {

// The environment in which a case's declarations are checked.
enum class Base : std::uint8_t {
  shared,  // the declarations that the Generator or Mutator was given
  empty,   // none: the case has a prelude of its own
};

// What follows from the way in which a case was built.
enum class Validity : std::uint8_t {
  valid,    // no declaration may be rejected
  invalid,  // some declaration must not be accepted
  unknown,  // only a checker can tell: a change may happen to be harmless
};

struct Case {
  Base base = Base::shared;
  std::vector<Declaration> declarations{};
  Validity validity = Validity::valid;
  std::optional<Fault> fault{};
  FeatureSet features{};     // those that it uses
  bool exportable = true;    // false if only the library interface can express it
  bool packable = true;      // its names are unique to its seed, so one export can hold many such
  bool may_decline = false;  // it may need more than a checker can or will do
  std::size_t nodes = 0;     // distinct term nodes
};

struct GeneratorOptions {
  FeatureSet features = FeatureSet::all();
  FaultSet faults = FaultSet::all();  // with none, only a twist can make a case invalid
  FaultSet rare_faults{};             // those of them that are made far less often
  bool only_exportable = false;
  Collisions collisions{};  // in the hashes of the kernel under test
};

class Generator {
 public:
  // `prelude` is the built-in one.
  Generator(TermStore& terms, std::span<const Declaration> prelude, GeneratorOptions options = {});
  ~Generator();
  Generator(const Generator&) = delete;
  Generator& operator=(const Generator&) = delete;

  Case generate(std::uint64_t seed);
  Case generate(std::span<const std::uint8_t> bytes);

  // A valid case. Those of one seed differ only in a numeral, a depth or the length of a
  // computation, which grows exponentially with `scale`. It ignores the options.
  Case grown(std::uint64_t seed, unsigned scale);
  static constexpr unsigned kMostScale = 24;

  // A case that ends in a block with no redundant record, written in roundabout ways: metadata,
  // lets, redexes and unsimplified levels. Most are valid.
  Case block(std::uint64_t seed);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

// Makes cases from a user's file. Most are changed copies of a few of its declarations, under fresh
// names and on top of the whole file; some are a changed slice of it, on the empty base. Their
// validity is unknown.
class Mutator {
 public:
  // `file` is not empty, and must outlive this.
  Mutator(TermStore& terms, std::span<const Declaration> file);
  ~Mutator();
  Mutator(const Mutator&) = delete;
  Mutator& operator=(const Mutator&) = delete;

  Case mutate(std::uint64_t seed);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

// The names to which some kernel gives a meaning of its own.
std::span<const std::string_view> trusted_names();

// Changes that keep the meaning of any declarations, valid or not.
enum class Rewrite : std::uint8_t {
  binders,       // other names and annotations
  sharing,       // equal subterms are copied apart
  metadata,      // around random subterms
  levels,        // other spellings of the same levels
  level_params,  // other names
  hints,         // another order of unfolding
  ascription,    // a value passes through a let or the identity function, at its stated type
  last = ascription,
};

std::string_view to_string(Rewrite rewrite);

// The result has the same names in the same order, and each declaration must have the same outcome
// as before, unless one of the two is a decline. The reason for a rejection may differ.
std::vector<Declaration> rewritten(TermStore& terms, std::span<const Declaration> declarations,
                                   Rewrite rewrite, Entropy& entropy);

}  // namespace leantwin::fuzz
