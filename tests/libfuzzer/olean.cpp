#include "tests/libfuzzer/target.h"

using namespace leantwin;
using namespace leantwin::io;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  read_and_export([&](TermStore& terms) {
    return open_bytes(terms, {data, data + size}, "/nonexistent/in.olean", {.limits = kFuzzLimits});
  });
  return 0;
}
