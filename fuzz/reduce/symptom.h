// What must stay the same while a file shrinks, and the predicate that tests it in process.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "fuzz/compare/comparer.h"

namespace leantwin::fuzz {

// A divergence, or under Class::agree a rejection by both. The default is that both accept.
struct Symptom {
  Class kind = Class::agree;
  Reason kernel = Reason::none;
  Reason spec = Reason::none;  // under Class::refuted, that of the refutation
  // For a rejection by both, the heads of the terms at fault. Most edits make a fault of some kind,
  // so without these the fault that is left could be one that the reducer made.
  std::string heads{};

  bool operator==(const Symptom&) const = default;
};

// With the spec alone, it is as if our kernel accepted everything.
enum class Judges : bool { both, spec_alone };

Symptom symptom_of(const Comparison& comparison, Judges judges = Judges::both);

// A Predicate for `reduce`, passed by std::ref: whether the first declaration that the two do not
// both accept, skips and declines aside, has the symptom and, if one is given, the name. It works
// on top of what `comparer` holds, keeps the unchanged front of the last candidate checked, and
// pops that when it is destroyed.
class ShowsSymptom {
 public:
  ShowsSymptom(Comparer& comparer, Symptom symptom, std::optional<Name> culprit = {},
               Judges judges = Judges::both);
  ~ShowsSymptom();
  ShowsSymptom(const ShowsSymptom&) = delete;
  ShowsSymptom& operator=(const ShowsSymptom&) = delete;

  bool operator()(std::span<const Declaration> candidate);

 private:
  void keep_first(std::size_t count);

  Comparer& comparer_;
  Symptom symptom_;
  std::optional<Name> culprit_;
  Judges judges_;
  std::vector<Declaration> held_;
};

}  // namespace leantwin::fuzz
