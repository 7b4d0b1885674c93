#include <filesystem>

#include "kernel/io/input.h"
#include "kernel/io/stream/compression.h"
#include "tools/cli/diff_input.h"
#include "tools/cli/output.h"
#include "tools/cli/shared_options.h"

namespace leantwin::cli {
namespace {

class ConvertCommand final : public Command {
 public:
  Usage usage() override {
    std::vector<Option> options{input_operand("IN", input_)};
    output_.add_options(options);
    options.push_back(
        texts("--only", "NAME", "Keep only these, and what they need", Arity::list, only_));
    options.push_back(flag("--safe-only",
                           "Leave out unsafe and partial declarations, as lean4export does",
                           safe_only_));
    add_input_options(options, read_);
    return {"Convert between NDJSON and .twin, or from compiled modules",
            "Nothing is checked: a wrong declaration stays wrong in the same way. An export is "
            "written as lean4export would write it, with the recursors that a .twin text leaves "
            "out, and with as much of the prelude or of a module's imports as it needs.",
            "0",
            {{"Read a theorem and all that it rests on",
              "leantwin convert export.ndjson -o theorem.twin --only Nat.add_comm"},
             {"Make an export for another checker",
              "leantwin convert MyLibrary --safe-only -o library.ndjson"}},
            std::move(options)};
  }

  Exit run(Format format) override {
    output_.prepare(format);
    TermStore terms;
    read_.last_proof_only = safe_only_;
    LoadedInput loaded = load_input(terms, input_, read_, only_);
    if (safe_only_) {
      using Internal = fuzz::Document::Internal;
      loaded.document.keep_exported(terms,
                                    only_.empty() ? Internal::if_needed : Internal::asked_for);
    }
    output_.twin.expectation = stated_expectation();
    const fuzz::OnPrelude content =
        fuzz::split_off_prelude(terms, std::move(loaded.document.declarations));
    const std::size_t bytes = output_.write(terms, content);
    if (format == Format::json) {
      print_json(json_for("convert")
                     .add("file", output_.path)
                     .add("format", output_.format)
                     .add("declarations", content.own.size())
                     .add("bytes", bytes));
    }
    return Exit::success;
  }

 private:
  // It speaks of the whole file, which must be read again for it.
  [[nodiscard]] std::optional<io::Expectation> stated_expectation() const {
    if (!only_.empty() || safe_only_ ||
        !io::without_compression_suffix(input_).ends_with(".twin") ||
        !std::filesystem::is_regular_file(input_)) {
      return std::nullopt;
    }
    return io::read_expectation(io::read_text(input_, read_.limits), input_);
  }

  std::string input_;
  std::vector<std::string> only_;
  bool safe_only_ = false;
  fuzz::InputOptions read_;
  OutputSettings output_;
};

}  // namespace

std::unique_ptr<Command> convert_command() {
  return std::make_unique<ConvertCommand>();
}

}  // namespace leantwin::cli
