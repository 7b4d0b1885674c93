#include "kernel/io/input.h"

#include <array>
#include <functional>
#include <type_traits>

#include "kernel/io/format.h"
#include "kernel/io/ndjson/reader.h"
#include "kernel/io/olean/reader.h"
#include "kernel/io/stream/byte_file.h"
#include "kernel/io/stream/compression.h"
#include "kernel/io/stream/text.h"
#include "kernel/io/twin/reader.h"

namespace leantwin::io {
namespace {

// Text that only by default is taken as `.twin`: its errors say so.
class PresumedTwin final : public DeclarationSource {
 public:
  explicit PresumedTwin(const std::function<std::unique_ptr<DeclarationSource>()>& open)
      : source_(explained(open)) {}

  std::optional<Declaration> next() override {
    return explained([&] { return source_->next(); });
  }
  [[nodiscard]] std::optional<double> progress() const override { return source_->progress(); }
  [[nodiscard]] bool last_is_trusted() const override { return source_->last_is_trusted(); }
  [[nodiscard]] Origin last_origin() const override { return source_->last_origin(); }

 private:
  template <class Action>
  static std::invoke_result_t<Action> explained(const Action& action) {
    try {
      return action();
    } catch (const InputError& error) {
      throw InputError(error.kind(),
                       std::string(error.what()) +
                           "\nnote: this is no NDJSON export and no .olean file, so it was read as "
                           ".twin text; a Lean source file must first be compiled by `lake build`");
    }
  }

  std::unique_ptr<DeclarationSource> source_;
};

// A `.twin` file is left as text, since its importer keeps track of what has been imported.
Imported open_content(TermStore& terms, Content content, const ReadOptions& options) {
  switch (content.format) {
    case Format::ndjson:
      return ndjson::open_export(terms, std::move(content.stream), options.limits);
    case Format::olean:
      return olean::open_file(terms, *content.stream, options);
    default:
      return content.stream->read_rest(options.limits.text_bytes);
  }
}

ImportOpener import_opener(TermStore& terms, ReadOptions options) {
  options.fresh = true;  // a `.twin` file may use any constant of a module's imports
  return [&terms, options](const std::string& path) {
    return open_content(terms, identify(stream_of(ByteFile::open(path))), options);
  };
}

std::unique_ptr<DeclarationSource> open_stream(TermStore& terms, Stream raw,
                                               const ReadOptions& options) {
  const std::string path = raw->path();
  Content content = identify(std::move(raw));
  const Format format = content.format;
  Imported opened = open_content(terms, std::move(content), options);
  auto* text = std::get_if<std::string>(&opened);
  if (text == nullptr) return std::get<std::unique_ptr<DeclarationSource>>(std::move(opened));
  const auto open_twin = [&] {
    return read_twin(terms, std::move(*text), path, import_opener(terms, options), options.limits);
  };
  return format == Format::twin ? open_twin() : std::make_unique<PresumedTwin>(open_twin);
}

}  // namespace

std::unique_ptr<DeclarationSource> open_input(TermStore& terms, const std::string& input,
                                              const ReadOptions& options) {
  if (olean::names_modules(input)) return open_modules(terms, {&input, 1}, options);
  return open_stream(terms, stream_of(ByteFile::open(input)), options);
}

std::unique_ptr<DeclarationSource> open_bytes(TermStore& terms, std::string bytes,
                                              const std::string& path, const ReadOptions& options) {
  return open_stream(terms, stream_of(std::move(bytes), path), options);
}

std::vector<Declaration> read_all(DeclarationSource& source) {
  std::vector<Declaration> declarations;
  while (std::optional<Declaration> next = source.next()) declarations.push_back(std::move(*next));
  return declarations;
}

SharedInput::SharedInput(std::string input, ReadOptions options)
    : input_(std::move(input)),
      options_(std::move(options)),
      file_(olean::names_modules(input_) ? nullptr : ByteFile::rereadable(ByteFile::open(input_))) {
}

std::unique_ptr<DeclarationSource> SharedInput::open(TermStore& terms) const {
  if (file_ == nullptr) return open_modules(terms, {&input_, 1}, options_);
  return open_stream(terms, stream_of(file_), options_);
}

std::string read_text(const std::string& path, const InputLimits& limits) {
  return decoded(unpacked(stream_of(ByteFile::open(path))))->read_rest(limits.text_bytes);
}

std::span<const std::string_view> formats_read() {
  static constexpr std::array<std::string_view, 8> kFormats{
      "NDJSON 3.0", "NDJSON 3.1", "NDJSON 3.2 (provisional)", ".olean 1", ".olean 2", ".olean 3",
      ".olean 4",   ".twin"};
  return kFormats;
}

}  // namespace leantwin::io
