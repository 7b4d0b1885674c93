#include "kernel/io/twin/reader.h"
#include "tests/libfuzzer/target.h"

using namespace leantwin;
using namespace leantwin::io;

// With no opener for imports, no input makes it open a file.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  read_and_export([&](TermStore& terms) {
    return read_twin(terms, fuzzed_text({data, data + size}, "in.twin"), "in.twin", {},
                     kFuzzLimits);
  });
  return 0;
}
