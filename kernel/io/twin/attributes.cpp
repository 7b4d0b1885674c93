#include "kernel/io/twin/attributes.h"

#include <fmt/format.h>

#include <algorithm>

namespace leantwin::io::twin {

Attributes::Attributes(TermStore& terms, Lexer& lexer) : terms_(&terms), lexer_(&lexer) {
  while (lexer.accept("@[")) {
    do {
      read_entry();
    } while (lexer.accept(","));
    lexer.expect("]");
  }
  if (lexer.at("unsafe") || lexer.at("partial")) entries_.push_back({lexer.take()});
}

void Attributes::read_entry() {
  Entry entry{lexer_->take(TokenKind::name, "an attribute")};
  if (lexer_->at(",") || lexer_->at("]")) lexer_->fail_expected("the attribute's value");
  entry.value = lexer_->take();
  if (entry.value.is("[") && !lexer_->accept("]")) {
    do {
      entry.list.push_back(lexer_->take_name(*terms_));
    } while (lexer_->accept(","));
    lexer_->expect("]");
  }
  entries_.push_back(std::move(entry));
}

std::optional<Attributes::Entry> Attributes::take(std::string_view key) {
  const auto has_key = [&](const Entry& entry) { return entry.key.text == key; };
  const auto found = std::find_if(entries_.begin(), entries_.end(), has_key);
  if (found == entries_.end()) return std::nullopt;
  if (const auto again = std::find_if(found + 1, entries_.end(), has_key);
      again != entries_.end()) {
    lexer_->fail(again->key.offset, "this attribute is given twice");
  }
  Entry entry = std::move(*found);
  entries_.erase(found);
  return entry;
}

void Attributes::require(bool holds, const Entry& entry, std::string_view wanted) const {
  if (!holds) lexer_->fail(entry.value.offset, fmt::format("expected {}", wanted));
}

std::optional<std::uint32_t> Attributes::count(std::string_view key) {
  const std::optional<Entry> entry = take(key);
  if (!entry) return std::nullopt;
  require(entry->value.kind == TokenKind::number, *entry, "a number");
  return lexer_->count_value(entry->value);
}

std::optional<bool> Attributes::flag(std::string_view key) {
  const std::optional<Entry> entry = take(key);
  if (!entry) return std::nullopt;
  require(entry->value.text == "true" || entry->value.text == "false", *entry, "`true` or `false`");
  return entry->value.text == "true";
}

std::optional<Name> Attributes::name(std::string_view key) {
  const std::optional<Entry> entry = take(key);
  if (!entry) return std::nullopt;
  require(entry->value.kind == TokenKind::name, *entry, "a name");
  return lexer_->name_value(*terms_, entry->value);
}

std::optional<std::vector<Name>> Attributes::names(std::string_view key) {
  std::optional<Entry> entry = take(key);
  if (!entry) return std::nullopt;
  require(entry->value.is("["), *entry, "a list of names, such as `[A, B]`");
  return std::move(entry->list);
}

std::optional<Hints> Attributes::hints() {
  const std::optional<Entry> entry = take("hints");
  if (!entry) return std::nullopt;
  if (entry->value.is("opaque")) return Hints{Hints::Kind::opaque};
  require(entry->value.kind == TokenKind::number, *entry, "a height, or `opaque`");
  return Hints{Hints::Kind::regular, lexer_->count_value(entry->value)};
}

void Attributes::finish(std::string_view subject) const {
  if (empty()) return;
  lexer_->fail(entries_.front().key.offset, fmt::format("this does not apply to {}", subject));
}

}  // namespace leantwin::io::twin
