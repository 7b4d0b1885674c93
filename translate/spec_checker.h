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
  proof_reduction,  // D02: a recursor or quotient was reduced on a proof, or was stuck on one
  unit_eta,         // D03: two terms were equal only by eta through functions or nested structures
  recursor_eta,     // D04: two terms were equal only by eta on a recursor that lacks its major
  container_use,    // D09: a field of a nested type uses a constant of its container on the block
};

// The divergence that a gap can explain.
enum class GapDirection : std::uint8_t {
  spec_accepts,  // the derivation needed it, so a kernel may reject
  spec_rejects,  // the search stopped at it, so a kernel may accept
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
  [[nodiscard]] std::optional<KnownGap> known_gap() const;
  // Of a rejection, under SpecOptions::explain.
  [[nodiscard]] std::optional<Explanation> explanation() const;
  // Of an acceptance, under SpecOptions::explain: one tree for each judgment that the declaration
  // needed, with `depth` levels of premises.
  [[nodiscard]] std::vector<Derivation> derivation(std::uint32_t depth) const;

  // The definitions that SpecOptions::assume_primitives has trusted.
  [[nodiscard]] std::vector<Name> assumed_primitives() const;

  // How often each rule has fired.
  [[nodiscard]] std::vector<Counter> counters() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace leantwin::translate
