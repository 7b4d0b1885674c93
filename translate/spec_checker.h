// The spec as a checker of Lean declarations: each is translated, and accepted only if derived.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "kernel/term/claim.h"
#include "kernel/term/declaration.h"
#include "kernel/term/store.h"
#include "kernel/term/verdict.h"

namespace leantwin::translate {

struct SpecOptions {
  // Limits on one declaration. Past one, it is declined.
  std::uint64_t max_steps = 30'000'000;
  std::uint32_t max_depth = 50'000;
  std::size_t max_numeral_bytes = std::size_t{4} << 20U;
  std::size_t max_memory_bytes = std::size_t{2} << 30U;

  // Use subject reduction, which rests on the paper's conjectures.
  bool assume_conjectures = false;
  // Give an arithmetic definition of unrecognised shape its equations if it is right on small
  // arguments.
  bool assume_primitives = false;
  // Keep premises and paths, for SpecChecker::derivation and ::explanation. It costs time.
  bool explain = false;
};

// A documented gap between Lean's algorithm and its theory.
enum class Gap : std::uint8_t {
  proof_reduction,  // D02: a proof on which a recursor or a quotient computes was exchanged
  unit_eta,         // D03: two terms were equal only by eta through functions or nested structures
  recursor_eta,     // D04: two terms were equal only by eta on a recursor that lacks its major
  container_use,    // D09: a nested type is invalid once a new type stands for each occurrence
};

// The divergence that a gap can explain.
enum class GapDirection : std::uint8_t {
  spec_accepts,  // the derivation needed it, so a kernel may reject
  spec_rejects,  // no longer given: only a derivation excuses a divergence
};

struct KnownGap {
  Gap gap;
  GapDirection direction;
};

std::string_view gap_id(Gap gap);     // as "D03"
std::string_view to_string(Gap gap);  // as "unit-eta"

// Where and why no derivation was found. Terms are in Lean-like notation, cut to a readable size.
struct Explanation {
  std::string rule{};     // as "t-app"
  std::string premise{};  // as "Γ ⊢ e₂ : α"
  std::vector<std::string>
      path{};  // from the declaration inwards, as "value", "body", "argument 2"
  std::string subterm{};
  std::vector<Exhibit> context{};  // each variable's name and type, outermost first
  std::string expected{};  // the two terms that differ; empty if the fault is of another kind
  std::string found{};
};

struct Derivation {
  std::string rule{};
  std::string conclusion{};
  std::vector<Derivation> premises{};
  bool truncated = false;  // it has premises that are not shown
};

// Something that is taken without a derivation.
struct Assumption {
  enum class Kind : std::uint8_t {
    axiom,
    trusted,     // given to SpecChecker::assume, which left its value unchecked
    declined,    //
    primitive,   // its arithmetic is that of SpecOptions::assume_primitives
    conjecture,  // it was derived after a use of SpecOptions::assume_conjectures
  };
  Kind kind;
  Name name;
  bool operator==(const Assumption&) const = default;
};

// What one declaration assumes itself, and the constants of others that it uses: in its terms, in
// the lets that translation drops, and behind literals and projections.
struct Entry {
  std::vector<Assumption> own{};
  std::vector<Name> uses{};
};

// All that something rests on, the nearest first. It goes on through values that were not checked.
struct Account {
  std::vector<Assumption> assumptions{};
};

// A plainly absurd statement with no axiom behind it but Lean's three.
struct Contradiction {
  std::string reason{};
  std::vector<std::string> unchecked{};  // the trusted and declined constants that it rests on
};

// Several may share a store. They only read it, until a declaration is rejected: from then on they
// may intern names, one checker at a time.
class SpecChecker {
 public:
  // Derivations are reused within each run of this many declarations, and save steps. So verdicts
  // do not depend on the number of threads if each one's share is made of whole runs.
  static constexpr std::size_t kBatch = 256;

  explicit SpecChecker(TermStore& terms, SpecOptions options = {});
  ~SpecChecker();
  SpecChecker(const SpecChecker&) = delete;
  SpecChecker& operator=(const SpecChecker&) = delete;

  // Checks a declaration and adds it. Later declarations may assume one that was declined; those
  // that depend on a rejected one are skipped.
  Verdict add_decl(const Declaration& declaration);

  // Adds a declaration without checking the proof of a theorem or the value of an opaque. To work
  // on N threads, give each its own checker and every declaration in order: `add_decl` for its
  // share, `assume` for the rest. If one rejects what the others assumed, their later verdicts on
  // its dependants are void.
  Verdict assume(const Declaration& declaration);

  // Derives an answer of a kernel in the present environment. A rejection refutes it.
  Verdict verify(const Claim& claim);

  // `pop` forgets each declaration since the matching `push`. Call it before TermStore::rewind: it
  // also drops every cached handle.
  void push();
  void pop();

  void set_options(SpecOptions options);
  [[nodiscard]] const SpecOptions& options() const;

  // These three describe the last `add_decl` or `verify`.
  // Of an acceptance, the gap that its derivation needed.
  [[nodiscard]] std::optional<KnownGap> known_gap() const;
  // Of a rejection, under SpecOptions::explain.
  [[nodiscard]] std::optional<Explanation> explanation() const;
  // Of an acceptance, under SpecOptions::explain: one tree for each judgment that the declaration
  // needed, with `depth` levels of premises.
  [[nodiscard]] std::vector<Derivation> derivation(std::uint32_t depth) const;

  // These two take the declaration that was last given to `add_decl` or `assume`, and give nothing
  // if it was rejected or skipped.
  std::optional<Entry> entry(const Declaration& last);
  std::optional<Contradiction> contradiction(const Declaration& last);

  // Nothing if there is no such constant.
  std::optional<Account> account(Name constant);
  // A shortest chain of uses, with both its ends. Empty if there is none.
  std::vector<Name> path(Name from, Name to);
  // Whether it is `propext`, `Classical.choice` or `Quot.sound`, and says what Lean's says.
  bool is_standard_axiom(Name name);
  // Whether a definition such as `Nat.add` was shown to compute what its name says.
  bool is_recognised(Name name);
  // Why a statement plainly has no proof, at any levels. Nothing if it does not type, or if no
  // reason is found soon. This and `contradiction` end the life of a `derivation`.
  std::optional<std::string> absurdity(const Signature& statement);

  // The definitions that SpecOptions::assume_primitives has trusted.
  [[nodiscard]] std::vector<Name> assumed_primitives() const;

  // The steps that SpecOptions::max_steps counts, over all work so far. `pop` leaves it as it is.
  [[nodiscard]] std::uint64_t steps() const;
  // How often each rule has fired.
  [[nodiscard]] std::vector<Counter> counters() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace leantwin::translate
