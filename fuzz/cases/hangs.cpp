#include "fuzz/cases/hangs.h"

#include <algorithm>

#include "kernel/term/dependencies.h"
#include "kernel/term/print.h"

namespace leantwin::fuzz {

std::vector<std::string> kinds_of(TermStore& terms, const Case& content) {
  std::vector<std::string> kinds;
  if (content.fault) kinds.emplace_back(to_string(*content.fault));
  for (const Feature feature : content.features.items()) kinds.emplace_back(to_string(feature));
  std::unordered_set<Name> seen;
  for (const Declaration& declaration : content.declarations) {
    for (const Name name : declared_names(terms, declaration)) seen.insert(name);
    for (const Name name : dependencies(terms, declaration)) {
      if (seen.insert(name).second && !nested_recursor_owner(name))
        kinds.push_back(to_string(name));
    }
  }
  return kinds;
}

// Names that find no free place nearby share one.
HangHistory::Counts& HangHistory::counts_of(const std::string& name) {
  constexpr std::uint64_t kPlacesTried = 8;
  const std::uint64_t key = std::hash<std::string>()(name) | 1U;
  for (std::uint64_t tried = 0;; ++tried) {
    Counts& counts = table_->at((key / 2 + tried) % table_->size());
    std::uint64_t held = 0;
    if (counts.key.compare_exchange_strong(held, key) || held == key || tried == kPlacesTried)
      return counts;
  }
}

bool HangHistory::Counts::hangs_often() const {
  constexpr std::uint64_t kSentForEachHang = 10;
  return hung >= 2 && hung * kSentForEachHang >= sent;
}

std::optional<std::string> HangHistory::withholds(std::span<const std::string> kinds) {
  constexpr std::uint64_t kHeldForEachSent = 64;
  for (const std::string& kind : kinds) {
    Counts& counts = counts_of(kind);
    if (counts.blamed && counts.hangs_often() && ++counts.held % kHeldForEachSent != 0) return kind;
  }
  return std::nullopt;
}

void HangHistory::note_sent(std::span<const std::string> kinds) {
  for (const std::string& kind : kinds) ++counts_of(kind).sent;
}

void HangHistory::note_hang(std::span<const std::string> kinds) {
  Counts* likeliest = nullptr;
  for (const std::string& kind : kinds) {
    Counts& counts = counts_of(kind);
    ++counts.hung;
    if (!counts.hangs_often()) continue;
    if (likeliest == nullptr || counts.hung * likeliest->sent > likeliest->hung * counts.sent)
      likeliest = &counts;
  }
  if (likeliest != nullptr) likeliest->blamed = true;
}

}  // namespace leantwin::fuzz
