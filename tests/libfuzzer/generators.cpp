// No case that the generators make from any bytes violates an oracle.
#include <cstdio>
#include <cstdlib>

#include "fuzz/findings/write_up.h"

using namespace leantwin;
using namespace leantwin::fuzz;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static Harness harness{Settings{}};
  harness.load_bases();
  const Scratch scratch(harness.terms());
  const TestCase test = harness.cases().make(std::span(data, size));
  const std::optional<Violation> violation = harness.examine(test).violation;
  if (!violation) return 0;
  const WriteUp written = full_write_up(harness, test, FailingCase{violation->cause}, violation);
  std::fputs(written.view.text.c_str(), stderr);
  std::abort();
}
