#include "fuzz/corpus/built_in.h"

#include <filesystem>

// cmake/Static.cmake defines it.
extern "C" [[gnu::weak]] const char leantwin_built_in_corpus[];  // NOLINT(*-avoid-c-arrays)

namespace leantwin::fuzz {

std::unique_ptr<TemporaryFolder> unpack_built_in_corpus() {
  const char* next = leantwin_built_in_corpus;
  if (next == nullptr) return nullptr;
  const auto take = [&] {
    const std::string_view text = next;
    next += text.size() + 1;
    return text;
  };
  auto folder = std::make_unique<TemporaryFolder>();
  for (std::string_view name = take(); !name.empty(); name = take()) {
    const std::filesystem::path path = std::filesystem::path(folder->path()) / name;
    make_folder(path.parent_path());
    write_file(path, take());
  }
  return folder;
}

}  // namespace leantwin::fuzz
