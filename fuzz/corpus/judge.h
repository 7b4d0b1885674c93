// Holds what a checker said of a case against what the case expects.
#pragma once

#include <cstdint>
#include <span>
#include <string>

#include "fuzz/targets/target.h"
#include "kernel/io/twin/expectation.h"

namespace leantwin::fuzz {

// From the best to the worst.
enum class Grade : std::uint8_t {
  not_run,  // an external checker cannot be given the case
  passed,
  declined,  // where the case asks for a verdict
  failed,
};

struct Judgement {
  Grade grade = Grade::passed;
  std::string verdict{};  // "accept", "reject", "decline", "crash", "time-out" or "out-of-memory"
  std::string detail{};   // where and why; it may hold any bytes
};

// One that was not accepted. Under an empty name, the file as a whole.
struct NamedVerdict {
  std::string name;
  Verdict verdict;
};

Judgement judge(const io::Expectation& expectation, std::span<const NamedVerdict> verdicts);
Judgement judge(const io::Expectation& expectation, const Response& run);

}  // namespace leantwin::fuzz
