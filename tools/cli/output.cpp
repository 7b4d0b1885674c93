#include "tools/cli/output.h"

#include <fmt/core.h>

#include <filesystem>

#include "fuzz/support/files.h"
#include "fuzz/targets/exporter.h"
#include "kernel/io/lean/writer.h"
#include "kernel/io/ndjson/writer.h"
#include "kernel/io/stream/compression.h"

namespace leantwin::cli {

bool is_standard_output(std::string_view path) {
  return path == "-" || path == "/dev/stdout" || path == "/dev/fd/1";
}

void require_writable(std::string_view option, const std::string& path, Format report) {
  if (is_standard_output(path)) {
    if (report == Format::text) return;
    throw WrongCall(fmt::format("--json and `{} {}` cannot share standard output", option, path));
  }
  // To open a named pipe and close it would end the input of its reader.
  std::error_code ignored;
  if (std::filesystem::is_other(path, ignored)) return;
  const fuzz::OutputFile never_committed(path);
}

void OutputSettings::add_options(std::vector<Option>& options) {
  options.push_back(required(text("-o,--output", "OUT",
                                  "A .ndjson, .twin or .lean file, which may also end in .gz, .xz "
                                  "or .zst; or - for standard output",
                                  path)));
  options.push_back(
      choice("--to", "ndjson|twin|lean", "The format, whatever the extension", format));
  options.push_back(
      {"--ascii", {}, "Write .twin with ASCII symbols", Arity::flag, [this](const std::string&) {
         twin.notation = io::Notation::ascii;
       }});
  options.push_back({"--exact-names",
                     {},
                     "Write .twin with every binder's name as it is",
                     Arity::flag,
                     [this](const std::string&) { twin.binder_names = io::BinderNames::exact; }});
}

void OutputSettings::prepare(Format report) {
  require_writable("-o", path, report);
  if (!format.empty()) return;
  const std::string_view plain = io::without_compression_suffix(path);
  if (plain.ends_with(".twin")) {
    format = "twin";
  } else if (plain.ends_with(".lean")) {
    format = "lean";
  } else if (plain.ends_with(".ndjson") || plain.ends_with(".jsonl") || plain.ends_with(".json") ||
             !is_file()) {
    format = "ndjson";
  } else {
    throw WrongCall(fmt::format(
        "cannot tell the format of {}: end it in .ndjson, .twin or .lean, or give --to", path));
  }
}

std::size_t OutputSettings::write(TermStore& terms, const fuzz::OnPrelude& content) const {
  fuzz::OutputFile file(path);
  io::Compressor compressor(path, [&](std::string_view bytes) { file.write(bytes); });
  std::size_t written = 0;
  const auto put = [&](std::string_view bytes) {
    written += bytes.size();
    compressor.write(bytes);
  };
  if (format == "twin") {
    io::TwinOptions options = twin;
    options.prelude = content.prelude.empty() ? io::PreludeUse::detect : io::PreludeUse::assumed;
    put(io::write_twin(terms, fuzz::without_derived(terms, content.own, content.prelude), options));
  } else if (format == "lean") {
    put(io::write_lean(terms, fuzz::Exporter(terms, content.prelude).after_prelude(content.own),
                       twin.comment));
  } else {
    io::NdjsonWriter(put).write_all(fuzz::Exporter(terms, content.prelude).standalone(content.own));
  }
  compressor.finish();
  file.commit();
  return written;
}

}  // namespace leantwin::cli
