// One file of a compiled module: its bytes, and what its header says.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

#include "kernel/io/options.h"

namespace leantwin::io::olean {

// Copies share the bytes.
struct PartFile {
  std::string path;
  std::shared_ptr<const void> owner;
  std::string_view bytes;  // up to the end of the objects
  unsigned format = 0;
  bool uses_gmp = true;
  std::uint64_t base = 0;       // the address of the first byte
  std::size_t root_offset = 0;  // of the pointer to the root, which the objects follow
};

// These throw InputError. A file that is not compressed is mapped, since little of it may be read.
PartFile read_part(const std::string& path, const InputLimits& limits);
PartFile part_of_bytes(std::string path, std::string bytes);

}  // namespace leantwin::io::olean
