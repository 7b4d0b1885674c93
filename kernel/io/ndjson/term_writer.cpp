#include "kernel/io/ndjson/term_writer.h"

#include "kernel/io/ndjson/spelling.h"
#include "kernel/term/numeral.h"
#include "kernel/term/stack.h"

namespace leantwin::io::ndjson {

constexpr std::string_view kExampleStem = "_example_";

std::uint32_t TermWriter::index(Name name) {
  if (name.is_anonymous()) return 0;
  if (const auto found = names_.find(name); found != names_.end()) return found->second;
  return names_[name] = deep([&] {
           if (name.is_string()) return write_name(name.prefix(), name.text());
           const std::uint32_t prefix = index(name.prefix());
           out_.line(R"({"in":)", next_name_, R"(,"num":{"i":)", name.number(), R"(,"pre":)",
                     prefix, "}}");
           return next_name_++;
         });
}

// A name that comes after an example has taken its spelling gets another, so that it is not
// captured.
std::uint32_t TermWriter::write_name(Name prefix, std::string_view component) {
  const std::uint32_t before = index(prefix);
  if (component.starts_with(kExampleStem) && !example_names_.emplace(before, component).second) {
    return fresh_example_index(prefix);
  }
  out_.line(R"({"in":)", next_name_, R"(,"str":{"pre":)", before, R"(,"str":)",
            LineWriter::Quoted{component}, "}}");
  return next_name_++;
}

void TermWriter::reserve(Name name) {
  for (; !name.is_anonymous(); name = name.prefix()) {
    if (name.is_string() && name.text().starts_with(kExampleStem)) reserved_.emplace(name.text());
  }
}

std::uint32_t TermWriter::fresh_example_index(Name example) {
  for (;;) {
    const std::string component = std::string(kExampleStem) + std::to_string(++examples_);
    if (!reserved_.contains(component) && !example_names_.contains({index(example), component})) {
      return write_name(example, component);
    }
  }
}

std::uint32_t TermWriter::index(Level level) {
  if (level.kind() == LevelKind::zero) return 0;
  if (level.kind() == LevelKind::param) return param_index(level.name());
  if (const auto found = levels_.find(level); found != levels_.end()) return found->second;
  return levels_[level] = deep([&] { return write_level(level); });
}

std::uint32_t TermWriter::param_index(Name name) {
  const auto [entry, is_new] = params_.try_emplace(name, next_level_);
  if (is_new) out_.line(R"({"il":)", next_level_++, R"(,"param":)", index(name), "}");
  return entry->second;
}

std::uint32_t TermWriter::write_level(Level level) {
  if (level.kind() == LevelKind::succ) {
    const std::uint32_t pred = index(level.pred());
    out_.line(R"({"il":)", next_level_, R"(,"succ":)", pred, "}");
  } else if (level.kind() == LevelKind::mvar) {
    out_.line(R"({"il":)", next_level_, R"(,"mvar":)", index(level.name()), "}");
  } else {
    const LineWriter::Indices sides{index(level.lhs()), index(level.rhs())};
    out_.line(R"({"il":)", next_level_,
              level.kind() == LevelKind::max ? R"(,"max":)" : R"(,"imax":)", sides, "}");
  }
  return next_level_++;
}

std::uint32_t TermWriter::index(Expr term) {
  std::uint32_t& known = known_index(term);
  if (known == kUnwritten) known = deep([&] { return find_or_write(term); });
  return known;
}

// Nodes that are built together lie together, so a table by page is small and stays in the cache.
std::uint32_t& TermWriter::known_index(Expr term) {
  const auto place = reinterpret_cast<std::uintptr_t>(term.node()) / sizeof(*term.node());
  return pages_.try_emplace(place / kNodesInPage, kNodesInPage, kUnwritten)
      .first->second[place % kNodesInPage];
}

std::uint32_t TermWriter::find_or_write(Expr term) {
  if (term.is(ExprKind::mdata) && !keeps_metadata_) return index(term.subject());
  const bool has_name = term.is(ExprKind::lam) || term.is(ExprKind::pi) || term.is(ExprKind::let) ||
                        term.is(ExprKind::proj);
  if (has_name) waiting_names_.push_back(term.name());
  const Shape shape = shape_of(term);
  if (shapes_.size() * 2 >= slots_.size()) grow_slots();
  std::uint32_t& slot = slot_of(shape);
  if (slot != kUnwritten) {
    if (has_name) waiting_names_.pop_back();
    return slot;
  }
  for (const Name name : waiting_names_) index(name);
  waiting_names_.clear();
  slot = static_cast<std::uint32_t>(shapes_.size());
  shapes_.push_back(shape);
  write_term(term, shape, slot);
  return slot;
}

TermWriter::Shape TermWriter::shape_of(Expr term) {
  const ExprKind kind = term.kind();
  const auto name_id = [&] { return static_cast<std::uint32_t>(term.name().id()); };
  const auto with_interned = [&](const void* node) -> Shape {
    const auto address = reinterpret_cast<std::uintptr_t>(node);
    return {kind,
            {name_id(), static_cast<std::uint32_t>(address),
             static_cast<std::uint32_t>(address >> 32U)}};
  };
  switch (kind) {
    case ExprKind::app:
      return {kind, {index(term.fn()), index(term.arg())}};
    case ExprKind::lam:
    case ExprKind::pi:
      return {kind, {index(term.domain()), index(term.body())}};
    case ExprKind::let:
      return {kind,
              {index(term.domain()), index(term.let_value()), index(term.body())},
              keeps_metadata_ && term.let_nondep()};
    case ExprKind::mdata:
      return {kind, {index(term.subject()), name_id()}};
    case ExprKind::proj:
      return {kind, {index(term.subject()), term.index(), name_id()}};
    case ExprKind::bvar:
      return {kind, {term.index()}};
    case ExprKind::sort:
      return with_interned(term.level().node());
    case ExprKind::constant:
      return with_interned(term.levels().node());
    case ExprKind::nat:
      return {kind,
              {literal_id({reinterpret_cast<const char*>(term.limbs().data()),
                           term.limbs().size_bytes()})}};
    case ExprKind::string:
      return {kind, {literal_id(term.text())}};
    default:
      return {kind, {name_id()}};
  }
}

std::uint32_t TermWriter::literal_id(std::string_view bytes) {
  return literals_.try_emplace(bytes, static_cast<std::uint32_t>(literals_.size())).first->second;
}

std::uint32_t& TermWriter::slot_of(const Shape& shape) {
  auto hash = static_cast<std::uint64_t>(shape.kind);
  for (const std::uint32_t part : shape.parts) {
    hash = (hash << 24U ^ hash >> 32U ^ part) * 0x9E3779B97F4A7C15;
  }
  for (hash >>= 30U;; ++hash) {
    std::uint32_t& slot = slots_[hash & (slots_.size() - 1)];
    if (slot == kUnwritten || shapes_[slot] == shape) return slot;
  }
}

void TermWriter::grow_slots() {
  slots_.assign(std::max<std::size_t>(1024, slots_.size() * 2), kUnwritten);
  for (std::uint32_t at = 0; at < shapes_.size(); ++at) slot_of(shapes_[at]) = at;
}

void TermWriter::write_term(Expr term, const Shape& shape, std::uint32_t own) {
  using Quoted = LineWriter::Quoted;
  const auto [first, second, third] = shape.parts;
  const auto info = [&] {
    return Quoted{kBinderInfoSpellings[static_cast<std::size_t>(term.binder_info())]};
  };
  switch (shape.kind) {
    case ExprKind::app:
      return out_.line(R"({"app":{"arg":)", second, R"(,"fn":)", first, R"(},"ie":)", own, "}");
    case ExprKind::lam:
      return out_.line(R"({"ie":)", own, R"(,"lam":{"binderInfo":)", info(), R"(,"body":)", second,
                       R"(,"name":)", index(term.name()), R"(,"type":)", first, "}}");
    case ExprKind::pi:
      return out_.line(R"({"forallE":{"binderInfo":)", info(), R"(,"body":)", second, R"(,"name":)",
                       index(term.name()), R"(,"type":)", first, R"(},"ie":)", own, "}");
    case ExprKind::let:
      return out_.line(R"({"ie":)", own, R"(,"letE":{"body":)", third, R"(,"name":)",
                       index(term.name()), R"(,"nondep":)", shape.nondep, R"(,"type":)", first,
                       R"(,"value":)", second, "}}");
    case ExprKind::proj:
      return out_.line(R"({"ie":)", own, R"(,"proj":{"idx":)", second, R"(,"struct":)", first,
                       R"(,"typeName":)", index(term.name()), "}}");
    case ExprKind::mdata:
      out_.put(R"({"ie":)", own, R"(,"mdata":{"data":{)");
      if (!term.name().is_anonymous()) out_.put(Quoted{to_string(term.name())}, ":true");
      return out_.line(R"(},"expr":)", first, "}}");
    case ExprKind::bvar:
      return out_.line(R"({"bvar":)", first, R"(,"ie":)", own, "}");
    case ExprKind::sort:
      return out_.line(R"({"ie":)", own, R"(,"sort":)", index(term.level()), "}");
    case ExprKind::constant: {
      const std::uint32_t name = index(term.name());
      return out_.line(R"({"const":{"name":)", name, R"(,"us":)", indices(term.levels()),
                       R"(},"ie":)", own, "}");
    }
    case ExprKind::nat:
      return out_.line(R"({"ie":)", own, R"(,"natVal":)", Quoted{nat_value(term).get_str()}, "}");
    case ExprKind::string:
      return out_.line(R"({"ie":)", own, R"(,"strVal":)", Quoted{term.text()}, "}");
    case ExprKind::fvar:
      return out_.line(R"({"fvar":)", index(term.name()), R"(,"ie":)", own, "}");
    default:
      return out_.line(R"({"ie":)", own, R"(,"mvar":)", index(term.name()), "}");
  }
}

}  // namespace leantwin::io::ndjson
