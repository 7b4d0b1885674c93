#include "fuzz/generators/collisions.h"

#include <array>
#include <charconv>
#include <string>
#include <unordered_map>

#include "fuzz/support/text.h"

namespace leantwin::fuzz {
namespace {

constexpr std::uint64_t kHashBatch = 8192;
// Among so many hashes of 32 bits, some two are equal in all but one search of 10^13.
constexpr std::uint64_t kMostHashes = 64 * kHashBatch;

Expr variable_named(TermStore& terms, std::string_view dotted) {
  Name name;
  for (const std::string_view part : split(dotted, '.')) {
    std::uint64_t number = 0;
    const char* end = part.data() + part.size();
    const bool is_number = !part.empty() && std::from_chars(part.data(), end, number).ptr == end;
    name = is_number ? terms.numbered(name, number) : terms.name(name, part);
  }
  return terms.fvar(name);
}

// Then so do their calls on any variable.
bool constants_collide(TermStore& terms, const HashOracle& hashes, Collision pair) {
  const TermStore::Mark mark = terms.mark();
  const std::vector<std::uint64_t> answers =
      hashes(std::array{terms.constant(colliding_name(terms, pair.first)),
                        terms.constant(colliding_name(terms, pair.second))});
  terms.rewind(mark);
  return answers.size() != 2 || answers[0] == answers[1];
}

}  // namespace

std::vector<Name> Collisions::names(TermStore& terms) const {
  std::vector<Collision> all = of_calls;
  if (of_constants) all.push_back(*of_constants);
  std::vector<Name> result;
  for (const auto& [first, second] : all) {
    result.insert(result.end(), {colliding_name(terms, first), colliding_name(terms, second)});
  }
  return result;
}

Expr applied_twice(TermStore& terms, Expr function, Expr argument) {
  return terms.app(function, terms.app(function, argument));
}

Name colliding_name(TermStore& terms, std::uint64_t number) {
  return terms.name("c" + std::to_string(number));
}

std::optional<Collision> find_collision(TermStore& terms, const HashOracle& hashes,
                                        std::string_view variable) {
  std::unordered_map<std::uint64_t, std::uint64_t> number_with_hash;
  const TermStore::Mark mark = terms.mark();
  for (std::uint64_t start = 0; start < kMostHashes; start += kHashBatch) {
    const Expr argument = variable.empty() ? Expr() : variable_named(terms, variable);
    std::vector<Expr> batch;
    for (std::uint64_t i = 0; i < kHashBatch; ++i) {
      const Expr constant = terms.constant(colliding_name(terms, start + i));
      batch.push_back(argument ? applied_twice(terms, constant, argument) : constant);
    }
    const std::vector<std::uint64_t> answers = hashes(batch);
    terms.rewind(mark);
    if (answers.size() != kHashBatch) break;
    for (std::uint64_t i = 0; i < kHashBatch; ++i) {
      const auto [earlier, is_new] = number_with_hash.emplace(answers[i], start + i);
      const Collision found{earlier->second, start + i};
      if (!is_new && (variable.empty() || !constants_collide(terms, hashes, found))) return found;
    }
  }
  return std::nullopt;
}

}  // namespace leantwin::fuzz
