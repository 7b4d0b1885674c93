#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <algorithm>

#include "kernel/check/values/levels.h"

namespace leantwin::kernel {
namespace {

constexpr std::uint32_t kParams = 3;
constexpr unsigned kLevelDepth = 4;
// More than any offset, so that each parameter is tried at zero, small, and above the others.
constexpr std::array<std::uint32_t, 4> kAssigned{0, 1, 2, 2 * kLevelDepth + 3};

// A level, and its number under each assignment.
struct Sample {
  Value level;
  std::vector<std::uint32_t> numbers;
};

std::uint32_t choice(std::uint32_t end) {
  return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(0U, end));
}

Sample any_level(Heap& heap, unsigned depth) {
  Sample sample{level::zero(heap), std::vector<std::uint32_t>(1U << (2 * kParams))};
  if (depth == 0) {
    const std::uint32_t param = choice(kParams + 1);
    if (param == kParams) return sample;
    sample.level = level::param(heap, param);
    for (std::size_t i = 0; i < sample.numbers.size(); ++i) {
      sample.numbers[i] = kAssigned[i >> (2 * param) & 3U];
    }
    return sample;
  }
  sample = any_level(heap, depth - 1);
  const std::uint32_t form = choice(4);
  if (form == 0) {
    sample.level = level::add(heap, sample.level, 1);
    for (std::uint32_t& number : sample.numbers) ++number;
    return sample;
  }
  const Sample right = any_level(heap, choice(depth));
  sample.level = (form == 1 ? level::max : level::imax)(heap, sample.level, right.level);
  for (std::size_t i = 0; i < sample.numbers.size(); ++i) {
    const bool vanishes = form != 1 && right.numbers[i] == 0;
    sample.numbers[i] = vanishes ? 0 : std::max(sample.numbers[i], right.numbers[i]);
  }
  return sample;
}

TEST(KernelLevels, AgreeWithEvaluationUnderEveryAssignment) {
  EXPECT_TRUE(rc::check([] {
    const Options options;
    Heap heap(options);
    std::vector<Sample> samples;
    samples.reserve(20);
    for (int i = 0; i < 20; ++i) samples.push_back(any_level(heap, choice(kLevelDepth + 1)));
    for (const auto& [left, xs] : samples) {
      const auto zeros = static_cast<std::size_t>(std::count(xs.begin(), xs.end(), 0));
      RC_ASSERT(level::is_always_zero(heap, left) == (zeros == xs.size()));
      RC_ASSERT(level::is_never_zero(heap, left) == (zeros == 0));
      for (const auto& [right, ys] : samples) {
        RC_ASSERT(level::is_equal(heap, left, right) == (xs == ys));
        RC_ASSERT(level::is_at_most(heap, left, right) ==
                  std::equal(xs.begin(), xs.end(), ys.begin(), std::less_equal()));
      }
    }
  }));
}

TEST(KernelLevels, OperandsInAnotherOrderNeedNoNormalForm) {
  const Options options;
  Heap heap(options);
  const auto param = [&](std::uint32_t position) { return level::param(heap, position); };
  Value chain = param(0);
  for (std::uint32_t i = 2; i < 40; i += 2) {
    chain = level::imax(heap, chain, level::max(heap, param(i), param(i + 1)));
  }
  EXPECT_TRUE(
      level::is_equal(heap, level::max(heap, chain, param(1)), level::max(heap, param(1), chain)));
}

TEST(KernelHeap, ACollectionKeepsWhatItsRootsReachAndTheirIdentity) {
  const Options options;
  Heap heap(options);
  const Value old = level::param(heap, 0);
  const Value mark = heap.top();
  Value dead = level::add(heap, old, 1);
  Value live = level::imax(heap, level::add(heap, old, 2), level::param(heap, 1));
  const std::size_t before = heap.bytes();

  const Relocation relocation = heap.collect(mark, std::array{live});
  relocation.update(live);
  relocation.update(dead);

  EXPECT_EQ(dead, Value::none);
  EXPECT_LT(heap.bytes(), before);
  EXPECT_EQ(level::param(heap, 0), old);
  EXPECT_EQ(level::imax(heap, level::add(heap, old, 2), level::param(heap, 1)), live);
}

TEST(KernelHeap, ClearingForgetsEveryValueHoweverOftenItIsDone) {
  const Options options;
  Heap heap(options);
  for (std::uint32_t round = 0; round < 600; ++round) {
    heap.clear();
    // Each parameter comes back in a later round, at another place.
    const std::uint32_t count = round % 255 == 0 ? 3000 : 3;
    for (std::uint32_t i = 0; i < count; ++i) {
      const Value next = heap.top();
      const std::uint32_t position = round % 2 == 0 ? i : count - 1 - i;
      ASSERT_EQ(level::param(heap, position), next);
      ASSERT_LT(next, heap.top());
      ASSERT_EQ(level::param(heap, position), next);
    }
  }
}

}  // namespace
}  // namespace leantwin::kernel
