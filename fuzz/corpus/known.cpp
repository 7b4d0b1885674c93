#include "fuzz/corpus/known.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <sstream>
#include <stdexcept>

#include "fuzz/support/text.h"
#include "kernel/term/print.h"

namespace leantwin::fuzz {
namespace {

constexpr std::array<std::string_view, 3> kKindPrefixes{"case:", "tag:", "finding:"};
constexpr std::array<std::string_view, 7> kKnownVerdicts{
    "accept", "reject", "decline", "crash", "time-out", "out-of-memory", "not-run"};

// A case's name may hold any bytes, and an entry's words may not.
std::string as_word(std::string_view name) {
  std::string word;
  for (const char letter : name) {
    const auto byte = static_cast<unsigned char>(letter);
    const bool is_plain =
        byte > ' ' && std::string_view("#%*=").find(letter) == std::string_view::npos;
    word += is_plain ? std::string(1, letter) : fmt::format("%{:02X}", byte);
  }
  return word;
}

std::string verdict_word(std::string verdict) {
  std::replace(verdict.begin(), verdict.end(), ' ', '-');
  return verdict;
}

Difference parse_pattern(std::string_view word) {
  const auto prefix = std::ranges::find_if(
      kKindPrefixes, [&](std::string_view each) { return word.starts_with(each); });
  const std::vector<std::string_view> parts =
      split(word.substr(prefix == kKindPrefixes.end() ? 0 : prefix->size()), '=');
  if (prefix == kKindPrefixes.end() || parts[0].empty() || parts.size() > 2) {
    throw std::runtime_error(
        fmt::format("`{}` is none of case:NAME, tag:NAME and finding:ID; a reason begins with #",
                    printable(word.substr(0, 200))));
  }
  const auto kind = static_cast<Difference::Kind>(prefix - kKindPrefixes.begin());
  if (parts.size() == 1) return {kind, std::string(parts[0])};
  if (kind == Difference::Kind::finding || std::ranges::count(kKnownVerdicts, parts[1]) == 0) {
    throw std::runtime_error(fmt::format(
        "`{}`: only a case or a tag takes a verdict, such as accept, reject, decline or crash",
        printable(word.substr(0, 200))));
  }
  return {kind, std::string(parts[0]), std::string(parts[1])};
}

bool names_it(const Difference& pattern, const Difference& difference) {
  const std::string_view wanted = pattern.name;
  const std::string word = as_word(difference.name);
  return pattern.kind == difference.kind &&
         (wanted.ends_with('*') ? word.starts_with(wanted.substr(0, wanted.size() - 1))
                                : word == wanted);
}

std::string line_for(const KnownEntry& entry) {
  std::vector<std::string> words;
  for (const Difference& pattern : entry.patterns) words.push_back(to_string(pattern));
  return joined(words, " ") + (entry.reason.empty() ? "" : "  # " + entry.reason);
}

}  // namespace

std::string to_string(const Difference& difference) {
  return fmt::format("{}{}{}{}", kKindPrefixes.at(static_cast<std::size_t>(difference.kind)),
                     difference.name, difference.verdict.empty() ? "" : "=", difference.verdict);
}

KnownDifferences::KnownDifferences(std::string_view text, const std::string& file_name) {
  std::vector<std::string_view> lines = split(text, '\n');
  if (lines.back().empty()) lines.pop_back();
  for (const std::string_view line : lines) append(std::string(line), file_name);
}

void KnownDifferences::append(std::string text, const std::string& file_name) {
  KnownEntry entry{lines_.size() + 1};
  const std::size_t mark = text.find('#');
  if (const std::size_t start = text.find_first_not_of("# \t\r", mark);
      start != std::string::npos) {
    entry.reason = text.substr(start, text.find_last_not_of(" \t\r") + 1 - start);
  }
  std::istringstream words(text.substr(0, mark));
  try {
    for (std::string word; words >> word;) entry.patterns.push_back(parse_pattern(word));
  } catch (const std::runtime_error& error) {
    throw std::runtime_error(fmt::format("{}:{}: {}", file_name, entry.line, error.what()));
  }
  const std::size_t count = entry.patterns.size();
  lines_.push_back({std::move(text), std::move(entry), std::vector(count, Use::none)});
}

template <class Selects>
const KnownEntry* KnownDifferences::mark(Use use, Selects selects) {
  const KnownEntry* first = nullptr;
  for (Line& line : lines_) {
    for (std::size_t index = 0; index < line.uses.size(); ++index) {
      if (!selects(line.entry.patterns[index])) continue;
      line.uses[index] = std::max(line.uses[index], use);
      if (first == nullptr) first = &line.entry;
    }
  }
  return first;
}

const KnownEntry* KnownDifferences::accept(std::span<const Difference> names) {
  return mark(Use::matched, [&](const Difference& pattern) {
    return std::ranges::any_of(names, [&](const Difference& name) {
      return names_it(pattern, name) &&
             (pattern.verdict.empty() || pattern.verdict == verdict_word(name.verdict));
    });
  });
}

void KnownDifferences::look_for(const Difference& name) {
  mark(Use::looked_for, [&](const Difference& pattern) {
    return !pattern.name.ends_with('*') && names_it(pattern, name);
  });
}

void KnownDifferences::look_for_all(Difference::Kind kind) {
  mark(Use::looked_for, [&](const Difference& pattern) { return pattern.kind == kind; });
}

std::vector<KnownEntry> KnownDifferences::stale() const {
  std::vector<KnownEntry> found;
  for (const auto& [text, entry, uses] : lines_) {
    for (std::size_t index = 0; index < uses.size(); ++index) {
      if (uses[index] == Use::looked_for)
        found.push_back({entry.line, {entry.patterns[index]}, entry.reason});
    }
  }
  return found;
}

void KnownDifferences::add(Difference difference, std::string_view reason) {
  difference = {difference.kind, as_word(difference.name), verdict_word(difference.verdict)};
  append(line_for({0, {difference}, printable(split(reason, '\n').front())}), {});
  lines_.back().uses = {Use::matched};
}

void KnownDifferences::drop_stale() {
  std::vector<Line> kept;
  for (const Line& line : lines_) {
    Line rest{line.text, {kept.size() + 1, {}, line.entry.reason}};
    for (std::size_t index = 0; index < line.uses.size(); ++index) {
      if (line.uses[index] == Use::looked_for) continue;
      rest.entry.patterns.push_back(line.entry.patterns[index]);
      rest.uses.push_back(line.uses[index]);
    }
    if (rest.uses.size() < line.uses.size()) rest.text = line_for(rest.entry);
    if (line.uses.empty() || !rest.uses.empty()) kept.push_back(std::move(rest));
  }
  lines_ = std::move(kept);
}

std::string KnownDifferences::text() const {
  std::string all;
  for (const Line& line : lines_) all += line.text + "\n";
  return all;
}

}  // namespace leantwin::fuzz
