#include "fuzz/generators/collisions.h"

#include <string>
#include <unordered_map>

namespace leantwin::fuzz {
namespace {

constexpr std::uint64_t kHashBatch = 8192;
// Among so many hashes of 32 bits, some two are equal in all but one search of 10^13.
constexpr std::uint64_t kMostHashes = 64 * kHashBatch;

}  // namespace

Name colliding_name(TermStore& terms, std::uint64_t number) {
  return terms.name("c" + std::to_string(number));
}

std::optional<Collision> find_collision(TermStore& terms, const HashOracle& hashes) {
  std::unordered_map<std::uint64_t, std::uint64_t> number_with_hash;
  const TermStore::Mark mark = terms.mark();
  for (std::uint64_t start = 0; start < kMostHashes; start += kHashBatch) {
    std::vector<Expr> batch;
    for (std::uint64_t i = 0; i < kHashBatch; ++i) {
      batch.push_back(terms.constant(colliding_name(terms, start + i)));
    }
    const std::vector<std::uint64_t> answers = hashes(batch);
    terms.rewind(mark);
    if (answers.size() != kHashBatch) break;
    for (std::uint64_t i = 0; i < kHashBatch; ++i) {
      const auto [earlier, is_new] = number_with_hash.emplace(answers[i], start + i);
      if (!is_new) return Collision{earlier->second, start + i};
    }
  }
  return std::nullopt;
}

}  // namespace leantwin::fuzz
