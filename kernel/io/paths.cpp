#include "kernel/io/paths.h"

#include <filesystem>

namespace leantwin::io {

PathKind kind_of_path(const std::string& path) {
  using Type = std::filesystem::file_type;
  std::error_code error;
  const Type type = std::filesystem::status(path, error).type();
  if (type == Type::not_found) return PathKind::missing;
  if (type == Type::directory) return PathKind::folder;
  return type == Type::regular ? PathKind::regular : PathKind::other;
}

std::string file_identity(const std::string& path) {
  std::error_code error;
  const std::filesystem::path canonical = std::filesystem::canonical(path, error);
  return error ? std::filesystem::path(path).lexically_normal().string() : canonical.string();
}

}  // namespace leantwin::io
