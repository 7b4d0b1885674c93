#include "kernel/io/twin/binder_namer.h"

#include <string>

#include "kernel/io/twin/spelling.h"

namespace leantwin::io::twin {
namespace {

constexpr std::size_t kLongestStem = 32;
constexpr std::size_t kMostComponents = 32;

}  // namespace

// The first component, which macro scopes follow.
Name BinderNamer::stem_of(Name original) {
  for (std::size_t left = kMostComponents; left > 0 && !original.is_anonymous(); --left) {
    if (original.prefix().is_anonymous() && original.is_string() &&
        original.text().size() <= kLongestStem && is_plain_word(original.text(), notation_)) {
      return original;
    }
    original = original.prefix();
  }
  return terms_.name("x");
}

Name BinderNamer::enter(Name original, Use use) {
  const Name stem = style_ == BinderNames::exact ? original : stem_of(original);
  Name chosen = stem;
  if (style_ == BinderNames::readable) {
    if (use == Use::unused && (stem != original || scope_.index_of(stem))) {
      enter_arrow();
      return {};
    }
    if (scope_.index_of(stem)) {
      std::string text = std::string(stem.text()) + "_" + std::to_string(stem_counts_[stem]);
      for (; scope_.index_of(chosen = terms_.name(Name(), text)); text += '\'') {
      }
    }
  }
  scope_.enter(chosen);
  stems_.push_back(stem);
  ++stem_counts_[stem];
  return chosen;
}

void BinderNamer::enter_arrow() {
  scope_.enter(Name());
  stems_.emplace_back();
  ++stem_counts_[Name()];
}

void BinderNamer::leave_to(std::size_t depth) {
  scope_.leave_to(depth);
  for (; stems_.size() > depth; stems_.pop_back()) --stem_counts_[stems_.back()];
}

}  // namespace leantwin::io::twin
