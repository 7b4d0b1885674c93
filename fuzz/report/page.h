// One self-contained HTML page, about a campaign or about a file. It has no script and loads
// nothing. Every string may be any bytes: it is shown as text.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "fuzz/compare/comparison.h"
#include "translate/spec_checker.h"

namespace leantwin::fuzz {

enum class Tone : std::uint8_t { good, bad, undecided };

struct NamedAnswer {
  std::string checker{};
  Answer answer{};
};

// Some declarations, and what the checkers made of one of them. What is empty is left out.
struct CaseView {
  std::string title{};
  std::string badge{};         // one word, as "unsound"
  std::optional<Tone> tone{};  // of the badge; a bad case is never folded
  std::vector<Exhibit> facts{};
  std::vector<Exhibit> terms{};  // facts that are code
  std::vector<NamedAnswer> answers{};
  std::optional<translate::Explanation> explanation{};
  std::vector<translate::Derivation> derivations{};
  std::string text{};               // as `.twin`
  std::vector<Exhibit> commands{};  // each with what it does
};

struct CaseSection {
  std::string heading{};
  std::string if_empty{};
  std::vector<CaseView> cases{};
};

// The totals of a campaign at one time.
struct Moment {
  double seconds = 0;
  std::uint64_t cases = 0;
  std::uint64_t findings = 0;
};

struct Count {
  std::string name{};
  std::uint64_t count = 0;
};

struct CountTable {
  std::string name{};
  std::vector<Count> rows{};
};

struct Page {
  std::string title{};
  std::string headline{};  // the result, in a sentence or two
  Tone tone = Tone::good;
  std::vector<Exhibit> facts{};
  std::vector<Moment> timeline{};
  std::vector<CaseSection> sections{};
  std::vector<CountTable> tables{};
};

std::string to_html(const Page& page);

}  // namespace leantwin::fuzz
