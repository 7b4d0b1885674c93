#include "tests/libfuzzer/target.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string bytes(data, data + size);
  leantwin::io::read_and_export(bytes, "/nonexistent/in.twin");
  return 0;
}
