#include "tests/libfuzzer/target.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string bytes(data, data + size);
  leantwin::io::read_and_export(bytes, "/nonexistent/in.ndjson");
  using leantwin::io::export_transcript;
  using leantwin::io::ndjson::Parsing;
  if (export_transcript(bytes, Parsing::templates_first) !=
      export_transcript(bytes, Parsing::general_only)) {
    std::abort();
  }
  return 0;
}
