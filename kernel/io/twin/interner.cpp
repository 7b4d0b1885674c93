#include "kernel/io/twin/interner.h"

#include <array>

#include "kernel/term/stack.h"
#include "kernel/term/traverse.h"

namespace leantwin::io::twin {
namespace {

// All that tells a node from others, but for a literal's content.
using Fields = std::array<std::uint64_t, 5>;

Fields fields_of(Expr term) {
  const auto kind = static_cast<std::uint64_t>(term.kind());
  const auto word = [](auto handle) { return word_of(handle.node()); };
  switch (term.kind()) {
    case ExprKind::bvar:
      return {kind, term.index()};
    case ExprKind::fvar:
    case ExprKind::mvar:
      return {kind, word(term.name())};
    case ExprKind::sort:
      return {kind, word(term.level())};
    case ExprKind::constant:
      return {kind, word(term.name()), word(term.levels())};
    case ExprKind::app:
      return {kind, word(term.fn()), word(term.arg())};
    case ExprKind::lam:
    case ExprKind::pi:
    case ExprKind::let:
      return {kind | static_cast<std::uint64_t>(term.binder_info()) << 8U, word(term.name()),
              word(term.domain()), word(term.body()),
              term.is(ExprKind::let) ? word(term.let_value()) : 0};
    case ExprKind::mdata:
      return {kind, word(term.subject()), word(term.name())};
    case ExprKind::proj:
      return {kind, word(term.subject()), word(term.name()), term.index()};
    default:
      return {kind};
  }
}

std::string_view literal_bytes(Expr term) {
  if (term.is(ExprKind::string)) return term.text();
  if (!term.is(ExprKind::nat)) return {};
  return {reinterpret_cast<const char*>(term.limbs().data()), term.limbs().size_bytes()};
}

}  // namespace

std::size_t Interner::ShallowHash::operator()(Expr term) const {
  const std::string_view bytes = literal_bytes(term);
  std::size_t hash = bytes.empty() ? 0 : std::hash<std::string_view>()(bytes);
  for (const std::uint64_t field : fields_of(term)) hash = (hash + field) * 0x9E3779B97F4A7C15ULL;
  return hash;
}

bool Interner::ShallowEqual::operator()(Expr left, Expr right) const {
  return fields_of(left) == fields_of(right) && literal_bytes(left) == literal_bytes(right);
}

Expr Interner::whole(Expr term) {
  const WordPair key{word_of(term.node())};
  if (const Expr* known = done_.find(key)) return *known;
  const Expr result = node(deep([&] { return with_interned_children(term); }));
  done_.insert(key, result);
  return result;
}

Expr Interner::with_interned_children(Expr term) {
  return map_children(terms_, term, [&](Expr child, std::uint32_t) { return whole(child); });
}

}  // namespace leantwin::io::twin
