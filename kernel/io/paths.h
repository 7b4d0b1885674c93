// What the readers ask of the file system. Nothing here throws.
#pragma once

#include <cstdint>
#include <string>

namespace leantwin::io {

enum class PathKind : std::uint8_t { missing, folder, regular, other };
PathKind kind_of_path(const std::string& path);

// The same for any two paths of one file.
std::string file_identity(const std::string& path);

}  // namespace leantwin::io
