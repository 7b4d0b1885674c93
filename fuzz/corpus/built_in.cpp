#include "fuzz/corpus/built_in.h"

#include <filesystem>

#include "fuzz/support/files.h"

// cmake/Static.cmake defines it.
extern "C" [[gnu::weak]] const char leantwin_built_in_corpus[];

namespace leantwin::fuzz {

std::optional<std::string> built_in_corpus() {
  const char* next = leantwin_built_in_corpus;
  if (next == nullptr) return std::nullopt;
  static std::optional<TemporaryFolder> folder;
  if (folder) return folder->path();
  std::filesystem::path root = folder.emplace().path();
  const auto take = [&] {
    const std::string_view text = next;
    next += text.size() + 1;
    return text;
  };
  for (std::string_view name = take(); !name.empty(); name = take()) {
    make_folder((root / name).parent_path());
    write_file(root / name, take());
  }
  return root;
}

}  // namespace leantwin::fuzz
