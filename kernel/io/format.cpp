#include "kernel/io/format.h"

#include <fmt/core.h>

#include <algorithm>

#include "kernel/io/stream/compression.h"
#include "kernel/io/stream/text.h"

namespace leantwin::io {
namespace {

constexpr std::size_t kSniffedBytes = std::size_t{64} << 10U;
constexpr std::string_view kBlanks = " \t\n";

std::string_view skip_blanks(std::string_view text) {
  return text.substr(std::min(text.size(), text.find_first_not_of(kBlanks)));
}

std::string_view first_line_of(std::string_view text) {
  return text.substr(0, text.find('\n'));
}

// Behind a compressor's extension too, and in either case.
bool has_extension(std::string path, std::string_view extension) {
  for (char& byte : path) {
    if (byte >= 'A' && byte <= 'Z') byte = static_cast<char>(byte - 'A' + 'a');
  }
  return without_compression_suffix(path).ends_with(extension);
}

// The text after leading blanks, as far as is needed to tell formats apart.
std::string_view opening_of(ByteStream& text) {
  std::string_view head = text.peek(1);
  if (head.starts_with('{')) return head;
  head = text.peek(kSniffedBytes);
  if (head.size() < kSniffedBytes && skip_blanks(head).empty()) {
    text.fail(InputError::Kind::malformed, "the file is empty");
  }
  return skip_blanks(head);
}

// It began with a version such as "2.0.0" or, before that, with a name: "1 #NS 0 Nat".
bool is_old_export(std::string_view opening) {
  const std::string_view line = first_line_of(opening);
  const std::size_t digits = line.find_first_not_of("0123456789.");
  if (digits == std::string_view::npos) return std::count(line.begin(), line.end(), '.') == 2;
  return digits > 0 && line.substr(digits).starts_with(" #");
}

void refuse_chatter(const ByteStream& text, std::string_view opening) {
  std::size_t brace = opening.find("\n{");
  while (brace != std::string_view::npos &&
         !skip_blanks(opening.substr(brace + 2)).starts_with(R"("meta")")) {
    brace = opening.find("\n{", brace + 1);
  }
  if (brace == std::string_view::npos) return;
  text.fail(
      InputError::Kind::malformed,
      fmt::format("other output, such as Lake's, stands above the export's header: {}; delete "
                  "it, or run `lake build` first and then export again",
                  excerpt(first_line_of(opening))));
}

void refuse_other_formats(const ByteStream& text, std::string_view opening) {
  const auto decline = [&](std::string_view cause) {
    text.fail(InputError::Kind::unsupported, cause);
  };
  if (is_old_export(opening)) {
    decline(
        "this is the old text export format; export again with a current lean4export, which "
        "writes NDJSON: `lake env lean4export MODULE > MODULE.ndjson`");
  }
  if (has_extension(text.path(), ".lean")) {
    decline(
        "this is a Lean source file; give a plain one with --compile, or run `lake build` and then "
        "`leantwin check MODULE`");
  }
  if (opening.starts_with('[') && skip_blanks(opening.substr(1)).starts_with('{')) {
    decline("this is one JSON array, not NDJSON; `jq -c '.[]'` puts each record on a line");
  }
  if (opening.starts_with("version https://git-lfs")) {
    decline("this is a Git LFS pointer; `git lfs pull` fetches the file itself");
  }
  if (opening.starts_with('<')) decline("this is HTML or XML, perhaps from a failed download");
  if (opening.find('\0') != std::string_view::npos)
    decline("this is binary data of unknown format");
}

Format text_format(ByteStream& text) {
  const std::string_view opening = opening_of(text);
  if (opening.starts_with('{')) return Format::ndjson;
  if (has_extension(text.path(), ".twin")) return Format::twin;
  if (opening.empty()) return Format::ndjson;  // its reader skips any number of blank lines
  refuse_other_formats(text, opening);
  refuse_chatter(text, opening);
  return Format::other_text;
}

}  // namespace

Content identify(Stream raw) {
  Stream bytes = unpacked(std::move(raw));
  constexpr std::string_view kOleanMagic = "olean";
  if (bytes->peek(kOleanMagic.size()).starts_with(kOleanMagic) ||
      has_extension(bytes->path(), ".olean")) {
    return {Format::olean, std::move(bytes)};
  }
  Stream text = decoded(std::move(bytes));
  const Format format = text_format(*text);
  return {format, std::move(text)};
}

}  // namespace leantwin::io
