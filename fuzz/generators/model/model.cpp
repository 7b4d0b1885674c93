#include "fuzz/generators/model/model.h"

#include <algorithm>

namespace leantwin::fuzz::gen {
namespace {

constexpr std::size_t kMostLocals = 4096;
constexpr std::size_t kMostModelSteps = 20'000;

}  // namespace

Model::Model(TermStore& store) : terms(store), variable_name_(store.name("x")) {
  const Name prefix = terms.name("_local");
  for (std::size_t i = 0; i < kMostLocals; ++i) {
    variables_.push_back(terms.fvar(terms.numbered(prefix, i)));
  }
}

void Model::freeze() {
  frozen_constants_.merge(constants_);
  frozen_families_ = families_.size();
  frozen_recursors_ = recursors_.size();
  reset();
}

void Model::reset() {
  constants_.clear();
  families_.resize(frozen_families_);
  recursors_.resize(frozen_recursors_);
  locals_.clear();
  steps_ = 0;
  used_level_laws_ = false;
}

void Model::spend() {
  if (++steps_ > kMostModelSteps) throw Abandon{};
}

void Model::add(Constant constant) {
  const Name name = constant.signature.name;
  constants_.insert_or_assign(name, std::move(constant));
}

void Model::add(const Definition& definition) {
  Constant constant{.signature = definition.signature};
  if (definition.kind == DefinitionKind::definition || definition.kind == DefinitionKind::theorem) {
    constant.value = definition.value;
  }
  for (std::size_t i = 0; i < kOperationNames.size(); ++i) {
    if (definition.signature.name.is(kOperationNames[i])) {
      constant.operation = static_cast<Operation>(i);
    }
  }
  add(std::move(constant));
}

const Constant* Model::find(Name name) const {
  for (const auto* table : {&frozen_constants_, &constants_}) {
    if (const auto found = table->find(name); found != table->end()) return &found->second;
  }
  return nullptr;
}

const Constant& Model::at(Name name) const {
  const Constant* found = find(name);
  if (found == nullptr) throw Abandon{};
  return *found;
}

const Constant* Model::head_constant(Expr term) const {
  const Expr head = head_of(term);
  return head.is(ExprKind::constant) ? find(head.name()) : nullptr;
}

Expr Model::constant(std::string_view dotted, std::initializer_list<Level> levels) {
  return constant(terms.name(dotted), std::span(levels.begin(), levels.size()));
}

Expr Model::constant(Name name, std::span<const Level> levels) {
  return terms.constant(name, terms.levels(levels));
}

Expr Model::local(Expr type, Expr value, Name name) {
  if (locals_.size() == kMostLocals) throw Abandon{};
  locals_.push_back({name.is_anonymous() ? variable_name_ : name, type, value});
  return variables_[locals_.size() - 1];
}

const Local& Model::entry(Expr local) const {
  const Name name = local.name();
  if (!name.is_number() || name.number() >= locals_.size()) throw Abandon{};
  return locals_[name.number()];
}

Expr Model::bound_by(Expr binder) {
  const Expr value = binder.is(ExprKind::let) ? binder.let_value() : Expr();
  return local(binder.domain(), value, binder.name());
}

Expr Model::body_at(Expr binder, Expr argument) {
  return instantiate(terms, binder.body(), std::span(&argument, 1));
}

Telescope Model::binders(Expr type) {
  Exprs locals;
  for (; type.is(ExprKind::pi); type = type.body()) {
    locals.push_back(local(instantiate(terms, type.domain(), locals), {}, type.name()));
  }
  const Expr body = instantiate(terms, type, locals);
  return {std::move(locals), body};
}

Exprs Model::locals_in(std::span<const Expr> roots) const {
  Exprs found;
  Exprs pending(roots.begin(), roots.end());
  while (!pending.empty()) {
    Exprs next;
    for_each_node(pending, [&](Expr term) {
      if (term.is(ExprKind::fvar) && std::find(found.begin(), found.end(), term) == found.end()) {
        found.push_back(term);
        for (const Expr part : {entry(term).type, entry(term).value}) {
          if (part && part.has_free_or_meta()) next.push_back(part);
        }
      }
      return term.has_free_or_meta();
    });
    pending = std::move(next);
  }
  std::sort(found.begin(), found.end(),
            [](Expr left, Expr right) { return left.name().number() < right.name().number(); });
  return found;
}

bool Model::mentions(Expr term, Expr local) const {
  const Exprs needed = locals_in(std::span(&term, 1));
  return std::find(needed.begin(), needed.end(), local) != needed.end();
}

Expr Model::bind(ExprKind kind, std::span<const Expr> locals, Expr body) {
  if (locals.empty()) return body;
  Expr result = abstract(terms, body, locals);
  for (std::size_t i = locals.size(); i-- > 0;) {
    const Local& bound = entry(locals[i]);
    const auto closed = [&](Expr part) {
      return i == 0 ? part : abstract(terms, part, locals.first(i));
    };
    result = bound.value
                 ? terms.let(bound.name, closed(bound.type), closed(bound.value), result)
                 : terms.binder(kind, bound.name, closed(bound.type), result, BinderInfo::plain);
  }
  return result;
}

Expr Model::substitute(Expr term, Expr local, Expr value) {
  return replace(terms, term, [&](Expr part, std::uint32_t) {
    if (part == local) return value;
    return part.has_free_or_meta() ? Expr() : part;
  });
}

}  // namespace leantwin::fuzz::gen
