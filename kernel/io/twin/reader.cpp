#include "kernel/io/twin/reader.h"

#include <algorithm>
#include <deque>
#include <filesystem>
#include <unordered_map>
#include <utility>

#include "kernel/io/paths.h"
#include "kernel/io/twin/declaration_parser.h"
#include "kernel/io/twin/head.h"
#include "kernel/io/twin/prelude.h"
#include "kernel/io/twin/prelude_index.h"

namespace leantwin::io::twin {
namespace {

constexpr std::string_view kUnnamedText = "<text>";

// A file that is being read. Its members refer to each other, so it never moves.
struct OpenFile {
  OpenFile(Session& session, std::string file_text, std::string file_name)
      : text(std::move(file_text)),
        name(std::move(file_name)),
        lexer(text, name),
        parser(session, lexer) {
    if (lexer.at(TokenKind::end)) lexer.fail(0, "the file is empty, or holds only comments");
    imports = read_head(lexer).imports;
  }

  std::string text;
  std::string name;
  Lexer lexer;
  DeclarationParser parser;
  std::vector<Import> imports;
  std::size_t imports_done = 0;
};

class TwinSource final : public DeclarationSource {
 public:
  TwinSource(TermStore& terms, std::string text, std::string file_name, ImportOpener open,
             const InputLimits& limits)
      : session_{terms, limits}, open_(std::move(open)) {
    push_file(std::move(text), std::move(file_name));
  }

  std::optional<Declaration> next() override {
    std::optional<Declaration> declaration = next_of_any_file();
    if (declaration) session_.heights.add(*declaration);
    return declaration;
  }

  [[nodiscard]] std::optional<double> progress() const override {
    if (files_.empty()) return 1.0;
    const Lexer& lexer = files_.front().lexer;
    return static_cast<double>(lexer.peek().offset) / static_cast<double>(lexer.size());
  }

  [[nodiscard]] bool last_is_trusted() const override {
    return foreign_ && foreign_->last_is_trusted();
  }
  [[nodiscard]] Origin last_origin() const override {
    return foreign_ ? foreign_->last_origin() : Origin{};
  }

 private:
  enum class State : std::uint8_t { reading, read };

  std::optional<Declaration> next_of_any_file() {
    while (!files_.empty()) {
      OpenFile& file = files_.back();
      if (!queued_.empty()) {
        Declaration first = std::move(queued_.front());
        queued_.pop_front();
        return first;
      }
      if (foreign_) {
        if (std::optional<Declaration> declaration = foreign_->next()) return declaration;
        foreign_.reset();
      } else if (file.imports_done < file.imports.size()) {
        const Import& next = file.imports[file.imports_done++];
        next.is_prelude() ? import_prelude(file, next) : import_file(file, next.target);
      } else {
        if (std::optional<Declaration> declaration = file.parser.next()) return declaration;
        states_[file_identity(file.name)] = State::read;
        files_.pop_back();
      }
    }
    return std::nullopt;
  }

  void push_file(std::string text, std::string name) {
    states_[file_identity(name)] = State::reading;
    files_.emplace_back(session_, std::move(text), std::move(name));
  }

  void parse_prelude() {
    const Heights before = std::exchange(session_.heights, {});
    OpenFile file(session_, std::string(prelude_text()), "Prelude");
    std::vector<Declaration> declarations;
    while (std::optional<Declaration> declaration = file.parser.next()) {
      session_.heights.add(*declaration);
      declarations.push_back(std::move(*declaration));
    }
    session_.heights = before;
    imported_.resize(declarations.size());
    prelude_.emplace(session_.terms, std::move(declarations));
  }

  void import_prelude(const OpenFile& from, const Import& request) {
    if (!prelude_) parse_prelude();
    PreludeIndex::Subset wanted(imported_.size(), request.only.empty());
    for (const Token& name : request.only) {
      const auto position = prelude_->position_of(from.lexer.name_value(session_.terms, name));
      if (!position) from.lexer.fail(name.offset, "the prelude does not declare this name");
      wanted[*position] = true;
    }
    if (!request.only.empty()) wanted = prelude_->with_needs(std::move(wanted));
    for (std::size_t position = 0; position < wanted.size(); ++position) {
      if (!wanted[position] || imported_[position]) continue;
      imported_[position] = true;
      queued_.push_back(prelude_->declarations()[position]);
    }
  }

  static std::string path_of(const OpenFile& from, const Token& target) {
    std::string relative(target.text);
    if (target.kind == TokenKind::string) {
      relative = from.lexer.string_value(target);
    } else {
      std::replace(relative.begin(), relative.end(), '.', '/');
      relative += ".twin";
    }
    const std::filesystem::path folder = std::filesystem::path(from.name).parent_path();
    return ((folder.empty() ? "." : folder) / relative).string();
  }

  Imported open_import(const OpenFile& from, const Token& target, const std::string& path) const {
    if (!open_) from.lexer.fail(target.offset, "only `Prelude` can be imported here");
    std::error_code error;
    if (std::filesystem::is_other(path, error)) {
      from.lexer.fail(target.offset, "an import must be an ordinary file");
    }
    try {
      return open_(path);
    } catch (const InputError& cause) {
      from.lexer.fail(target.offset, std::string("cannot import: ") + cause.what(), cause.kind());
    }
  }

  void import_file(const OpenFile& from, const Token& target) {
    std::string path = path_of(from, target);
    const auto [known, is_new] = states_.emplace(file_identity(path), State::read);
    if (known->second == State::reading) from.lexer.fail(target.offset, "imports form a cycle");
    if (!is_new) return;
    Imported opened = open_import(from, target, path);
    if (auto* text = std::get_if<std::string>(&opened)) {
      push_file(std::move(*text), std::move(path));
    } else {
      foreign_ = std::get<std::unique_ptr<DeclarationSource>>(std::move(opened));
    }
  }

  Session session_;
  ImportOpener open_;
  std::deque<OpenFile> files_;  // each is imported by the one before it
  std::unordered_map<std::string, State> states_;
  std::unique_ptr<DeclarationSource> foreign_;  // an import in another format
  std::optional<PreludeIndex> prelude_;
  PreludeIndex::Subset imported_;
  std::deque<Declaration> queued_;  // of the prelude
};

}  // namespace
}  // namespace leantwin::io::twin

namespace leantwin::io {

std::unique_ptr<DeclarationSource> read_twin(TermStore& terms, std::string text,
                                             std::string file_name, ImportOpener open,
                                             const InputLimits& limits) {
  return std::make_unique<twin::TwinSource>(terms, std::move(text), std::move(file_name),
                                            std::move(open), limits);
}

std::vector<Declaration> parse_twin(TermStore& terms, std::string_view text) {
  const auto source = read_twin(terms, std::string(text), std::string(twin::kUnnamedText));
  std::vector<Declaration> declarations;
  while (std::optional<Declaration> next = source->next()) declarations.push_back(std::move(*next));
  return declarations;
}

Expr parse_twin_term(TermStore& terms, std::string_view text) {
  twin::Interner interner(terms);
  twin::Lexer lexer(text, twin::kUnnamedText);
  const Expr term = twin::TermParser(terms, interner, lexer, {}).term();
  lexer.take(twin::TokenKind::end, "the end of the term");
  return term;
}

}  // namespace leantwin::io
