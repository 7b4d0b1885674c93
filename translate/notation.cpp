#include "translate/notation.h"

#include <algorithm>

namespace leantwin::translate {

using spec::Kind;
using spec::VExpr;

std::string Notation::term(spec::VTypes context, VExpr term, std::size_t size) {
  if (term == VExpr::none) return {};
  text_.clear();
  size_ = size;
  visits_ = 0;
  name_variables(context);
  write(term, terms_.size(context), Place::top);
  return text_;
}

std::vector<Exhibit> Notation::context(spec::VTypes context, std::uint32_t most, std::size_t size) {
  std::vector<Exhibit> entries;
  for (; context != spec::VTypes::empty && entries.size() < most; context = terms_.rest(context)) {
    std::string type = term(terms_.rest(context), terms_.last(context), size);
    name_variables(context);
    entries.push_back({variable(terms_.size(context) - 1), std::move(type)});
  }
  std::ranges::reverse(entries);
  return entries;
}

void Notation::name_variables(spec::VTypes context) {
  constexpr std::size_t kMostNamed = 100;
  names_.clear();
  if (workspace_.trail == nullptr || terms_.size(context) > kMostNamed) return;
  if (context == spec::VTypes::empty) return;
  name_variables(terms_.rest(context));
  const auto& known = workspace_.trail->variable_names;
  if (const auto found = known.find(context); found != known.end())
    name_variable(terms_.size(context) - 1, found->second);
}

// The elaborator's suffixes are left out. A name that would hide another gets its position.
void Notation::name_variable(std::uint32_t position, Name name) {
  for (Name part = name; !part.is_anonymous(); part = part.prefix())
    if (part.is_string() && part.text() == "_@") name = part.prefix();
  if (name.is_anonymous()) return;
  std::string text = to_string(name);
  const auto hides = [&](const auto& entry) { return entry.second == text; };
  if (std::any_of(names_.begin(), names_.lower_bound(position), hides))
    text += "_" + std::to_string(position);
  names_[position] = std::move(text);
}

std::string Notation::variable(std::uint32_t position) const {
  const auto named = names_.find(position);
  return named == names_.end() ? "x" + std::to_string(position) : named->second;
}

bool Notation::has_room() {
  if (text_.size() < size_ && ++visits_ < size_) return true;
  if (!text_.ends_with("⋯")) text_ += "⋯";
  return false;
}

void Notation::write(VExpr term, std::uint32_t depth, Place place) {
  if (!has_room()) return;
  const Kind kind = terms_.kind(term);
  if (kind == Kind::bvar) {
    const std::uint32_t index = terms_.index(term);
    text_ += index < depth ? variable(depth - 1 - index) : "#" + std::to_string(index);
  } else if (kind == Kind::constant) {
    write_constant(term);
  } else if (kind == Kind::app) {
    write_application(term, depth, place);
  } else if (kind == Kind::sort) {
    write_sort(terms_.level(term), place);
  } else {
    if (place != Place::top) text_ += '(';
    write_binder(term, depth);
    if (place != Place::top) text_ += ')';
  }
}

void Notation::write_sort(spec::VLevel level, Place place) {
  const bool is_type = terms_.kind(level) == spec::LevelKind::succ;
  if (is_type) level = terms_.left(level);
  if (terms_.kind(level) == spec::LevelKind::zero) {
    text_ += is_type ? "Type" : "Prop";
    return;
  }
  if (place == Place::argument) text_ += '(';
  text_ += is_type ? "Type " : "Sort ";
  write(level, Place::argument);
  if (place == Place::argument) text_ += ')';
}

void Notation::write_application(VExpr term, std::uint32_t depth, Place place) {
  const spec::Spine spine = spec::spine_of(terms_, term);
  const auto* eliminator =
      workspace_.theory.search().hints().find<spec::Eliminator>(terms_.symbol(spine.head));
  const bool is_projection =
      eliminator != nullptr && eliminator->field && eliminator->major < spine.args.size();
  const std::span args = std::span(spine.args).subspan(is_projection ? eliminator->major + 1 : 0);
  const bool is_bracketed = place == Place::argument && !args.empty();
  if (is_bracketed) text_ += '(';
  if (is_projection) {
    write(spine.args[eliminator->major], depth, Place::argument);
    text_ += "." + std::to_string(*eliminator->field + 1);
  } else {
    write(spine.head, depth, Place::function);
  }
  for (const VExpr arg : args) {
    if (text_.size() >= size_ && text_.ends_with("⋯")) break;
    text_ += ' ';
    write(arg, depth, Place::argument);
  }
  if (is_bracketed) text_ += ')';
}

void Notation::write_binder(VExpr term, std::uint32_t depth) {
  const Kind kind = terms_.kind(term);
  const auto is_arrow = [&](VExpr binder) {
    return kind == Kind::forall && (terms_.loose_mask(terms_.body(binder)) & 1U) == 0;
  };
  if (is_arrow(term)) {
    write(terms_.domain(term), depth, Place::function);
    text_ += " → ";
    write(terms_.body(term), depth + 1, Place::top);
    return;
  }
  const auto enter = [&](VExpr binder) {
    names_.erase(names_.lower_bound(depth), names_.end());
    if (workspace_.trail != nullptr && workspace_.trail->binder_names.contains(binder))
      name_variable(depth, workspace_.trail->binder_names.at(binder));
  };
  text_ += kind == Kind::lam ? "fun" : "∀";
  for (; terms_.is(term, kind) && !is_arrow(term) && has_room(); term = terms_.body(term)) {
    enter(term);
    text_ += " (" + variable(depth) + " : ";
    write(terms_.domain(term), depth, Place::top);
    text_ += ')';
    enter(term);  // again, as the domain's own binders stood at this position
    ++depth;
  }
  text_ += kind == Kind::lam ? " => " : ", ";
  write(term, depth, Place::top);
}

void Notation::write_constant(VExpr term) {
  const std::string name = terms_.is_numeral(term) ? terms_.value(term).get_str()
                                                   : workspace_.symbols.text(terms_.symbol(term));
  text_ += terms_.is_numeral(term) && name.size() > size_ ? name.substr(0, size_) + "⋯" : name;
  if (terms_.levels(term) == spec::VLevels::empty) return;
  std::string_view separator = ".{";
  for (const spec::VLevel level : terms_.items(terms_.levels(term))) {
    if (text_.size() >= size_ && separator != ".{") break;
    text_ += std::exchange(separator, ", ");
    write(level, Place::top);
  }
  text_ += '}';
}

void Notation::write(spec::VLevel level, Place place) {
  if (!has_room()) return;
  std::uint32_t offset = 0;
  for (; terms_.kind(level) == spec::LevelKind::succ; level = terms_.left(level)) ++offset;
  const spec::LevelKind kind = terms_.kind(level);
  if (kind == spec::LevelKind::zero) {
    text_ += std::to_string(offset);
    return;
  }
  const bool is_bracketed = place != Place::top && (offset > 0 || kind != spec::LevelKind::param);
  if (is_bracketed) text_ += '(';
  if (kind == spec::LevelKind::param) {
    const std::uint32_t index = terms_.index(level);
    text_ += index < level_params_.size() ? to_string(level_params_[index])
                                          : "u" + std::to_string(index);
  } else {
    text_ += kind == spec::LevelKind::max ? "max " : "imax ";
    write(terms_.left(level), Place::argument);
    text_ += ' ';
    write(terms_.right(level), Place::argument);
  }
  if (offset > 0) text_ += " + " + std::to_string(offset);
  if (is_bracketed) text_ += ')';
}

}  // namespace leantwin::translate
