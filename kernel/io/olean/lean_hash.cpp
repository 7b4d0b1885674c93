#include "kernel/io/olean/lean_hash.h"

namespace leantwin::io::olean {
namespace {

constexpr std::uint64_t kMurmurFactor = 0xC6A4A7935BD1E995;
constexpr unsigned kMurmurShift = 47;

std::uint64_t shifted_in(std::uint64_t word) {
  return word ^ word >> kMurmurShift;
}

}  // namespace

// MurmurHash64A with the seed 11.
std::uint64_t string_hash(std::string_view text) {
  std::uint64_t hash = 11 ^ text.size() * kMurmurFactor;
  while (!text.empty()) {
    std::uint64_t word = 0;
    const std::size_t taken = text.copy(reinterpret_cast<char*>(&word), sizeof word);
    if (taken == sizeof word) word = shifted_in(word * kMurmurFactor) * kMurmurFactor;
    hash = (hash ^ word) * kMurmurFactor;
    text.remove_prefix(taken);
  }
  return shifted_in(shifted_in(hash) * kMurmurFactor);
}

std::uint64_t mixed_hash(std::uint64_t first, std::uint64_t second) {
  return (first ^ shifted_in(second * kMurmurFactor) ^ kMurmurFactor) * kMurmurFactor;
}

}  // namespace leantwin::io::olean
