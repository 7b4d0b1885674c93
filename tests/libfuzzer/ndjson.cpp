#include "tests/libfuzzer/target.h"

using namespace leantwin;
using namespace leantwin::io;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  read_and_export([&](TermStore& terms) {
    const std::string text = fuzzed_text({data, data + size}, "in.ndjson");
    if (export_transcript(text, ndjson::Parsing::templates_first) !=
        export_transcript(text, ndjson::Parsing::general_only)) {
      std::abort();
    }
    return ndjson::open_export(terms, stream_of(text, "in.ndjson"), kFuzzLimits);
  });
  return 0;
}
