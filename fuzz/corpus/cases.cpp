#include "fuzz/corpus/cases.h"

#include <algorithm>
#include <filesystem>
#include <sstream>

#include "kernel/io/input.h"
#include "kernel/io/stream/compression.h"

namespace leantwin::fuzz {
namespace {

namespace fs = std::filesystem;

// The nearest such folder decides, from those below the root up to the root itself.
std::optional<io::Expectation> expectation_of_folders(const fs::path& folders) {
  using Kind = io::Expectation::Kind;
  std::optional<io::Expectation> expectation;
  for (const fs::path& folder : folders) {
    if (folder == "good" || folder == "accept") expectation = {Kind::accept};
    if (folder == "bad" || folder == "reject") expectation = {Kind::reject};
    if (folder == "either") expectation = {Kind::either};
  }
  return expectation;
}

std::vector<std::string> tags_in(const std::string& text) {
  constexpr std::string_view kMark = "\n-- tags:";
  const std::size_t line = ("\n" + text).find(kMark);
  if (line == std::string::npos) return {};
  const std::size_t begin = line + kMark.size() - 1;
  std::istringstream words(text.substr(begin, text.find('\n', begin) - begin));
  std::vector<std::string> tags;
  for (std::string tag; words >> tag;) tags.push_back(tag);
  return tags;
}

std::optional<CorpusCase> case_at(const fs::path& root, const fs::path& below,
                                  const io::InputLimits& limits) {
  fs::path name(io::without_compression_suffix(below.native()));
  if (name.extension() != ".twin" && name.extension() != ".ndjson") return std::nullopt;
  const CaseFormat format = name.extension() == ".twin" ? CaseFormat::twin : CaseFormat::ndjson;
  const fs::path own_folder = fs::weakly_canonical(root / ".").filename();
  CorpusCase found{root / below, name.replace_extension(), format,
                   expectation_of_folders(own_folder / below.parent_path())};
  // A campaign writes each finding in both formats.
  const bool has_text_twin =
      format == CaseFormat::ndjson && fs::exists(root / (found.name + ".twin"));
  if (has_text_twin && !found.expectation) return std::nullopt;
  found.trouble = "it has no `#expect`, and lies in no folder such as good/ or bad/";
  try {
    if (format == CaseFormat::twin) {
      const std::string text = io::read_text(found.path, limits);
      found.tags = tags_in(text);
      const auto stated = io::read_expectation(text, found.path);
      if (stated) found.expectation = stated;
    }
  } catch (const InputError& error) {
    if (error.kind() == InputError::Kind::unreadable) throw;
    found.trouble = error.what();
  }
  return found;
}

}  // namespace

std::vector<CorpusCase> find_cases(const std::string& root, const io::InputLimits& limits) {
  std::vector<CorpusCase> cases;
  const auto consider = [&](const fs::path& folder, const fs::path& below) {
    if (auto found = case_at(folder, below, limits)) cases.push_back(*std::move(found));
  };
  if (fs::is_regular_file(root)) {
    const fs::path folder = fs::path(root).parent_path();
    consider(folder.empty() ? "." : folder, fs::path(root).filename());
    return cases;
  }
  std::error_code error;
  for (fs::recursive_directory_iterator entry(root, error), end; !error && entry != end;
       entry.increment(error)) {
    const std::string file = entry->path().filename();
    if (file.starts_with('_') || file.starts_with('.')) {
      entry.disable_recursion_pending();
    } else if (entry->is_regular_file()) {
      consider(root, entry->path().lexically_relative(root));
    }
  }
  if (error) throw std::system_error(error, "cannot read " + root);
  std::sort(cases.begin(), cases.end(),
            [](const CorpusCase& left, const CorpusCase& right) { return left.path < right.path; });
  return cases;
}

std::string expected_text(const CorpusCase& corpus_case) {
  if (!corpus_case.expectation) return "nothing";
  const io::Expectation& expectation = *corpus_case.expectation;
  if (expectation.kind == io::Expectation::Kind::either) return "either";
  const bool is_bare =
      expectation.kind == io::Expectation::Kind::reject && expectation.reason == Reason::none;
  return is_bare ? "reject" : io::to_string(expectation);
}

}  // namespace leantwin::fuzz
