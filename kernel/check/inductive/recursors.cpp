// The recursors of a block, with the names that Lean gives their binders.
#include <algorithm>
#include <string>

#include "kernel/check/inductive/family.h"
#include "kernel/term/traverse.h"

namespace leantwin::kernel {
namespace {

std::vector<Expr> variables_of(const Variant& variant) {
  std::vector<Expr> variables;
  for (const Field& field : variant.fields) variables.push_back(field.variable);
  return variables;
}

// Makes implicit each binder that a later explicit one determines.
Expr with_implicit_binders(TermStore& terms, Expr type) {
  std::vector<Expr> binders;
  for (; type.is(ExprKind::pi); type = type.body()) binders.push_back(type);
  std::vector<bool> determined(binders.size());
  for (std::size_t i = binders.size(); i-- > 0;) {
    const Expr binder = binders[i];
    const bool is_plain = binder.binder_info() == BinderInfo::plain;
    if (is_plain || determined[i]) {
      for (std::uint32_t index = 0; index < binder.domain().loose_range(); ++index) {
        if (!determined[i - 1 - index] && has_loose_index(binder.domain(), index)) {
          determined[i - 1 - index] = true;
        }
      }
    }
    type = terms.pi(binder.name(), binder.domain(), type,
                    is_plain && determined[i] ? BinderInfo::implicit : binder.binder_info());
  }
  return type;
}

class RecursorBuilder {
 public:
  explicit RecursorBuilder(Family& family)
      : family_(family), scope_(family.scope), terms_(scope_.terms()), leading_binders_(scope_) {
    level_params_ = family.block.types.front().signature.level_params;
    Level target;
    if (family.large_elim) {
      level_params_.insert(level_params_.begin(), fresh_level_name());
      target = terms_.param(level_params_.front());
    }
    levels_ = terms_.params(level_params_);
    for (std::size_t i = 0; i < family.members.size(); ++i) add_motive(i, target);
    for (std::size_t i = 0; i < family.members.size(); ++i) {
      for (const Variant& variant : family.members[i].variants) add_minor(i, variant);
    }
    for (const auto* part : {&family.params, &motives_, &minors_}) {
      leading_.insert(leading_.end(), part->begin(), part->end());
    }
    leading_binders_.push(leading_);
  }

  std::vector<Recursor> declare() {
    std::vector<Recursor> recursors;
    std::span<const Expr> minors = minors_;
    for (std::size_t i = 0; i < family_.members.size(); ++i) {
      const std::size_t count = family_.members[i].variants.size();
      recursors.push_back(declare(i, minors.first(count)));
      minors = minors.subspan(count);
    }
    return recursors;
  }

 private:
  Name fresh_level_name() {
    Name name = terms_.name("u");
    for (int i = 1;
         std::find(level_params_.begin(), level_params_.end(), name) != level_params_.end(); ++i) {
      name = terms_.name("u_" + std::to_string(i));
    }
    return name;
  }

  Name recursor_name(std::size_t member) {
    const std::vector<InductiveType>& types = family_.block.types;
    if (member < types.size()) return terms_.name(types[member].signature.name, "rec");
    return terms_.name(types[0].signature.name, "rec_" + std::to_string(member - types.size() + 1));
  }

  // The suffix goes before the macro scopes of a hygienic name.
  Name hypothesis_name(Name field) {
    std::vector<Name> scopes;
    Name base = field;
    for (; !base.is_anonymous(); base = base.prefix()) {
      scopes.push_back(base);
      if (base.is_string() && base.text() == "_@") break;
    }
    if (base.is_anonymous()) scopes.clear();
    base = base.is_anonymous() ? field : base.prefix();
    Name name = base.is_string() ? terms_.name(base.prefix(), std::string(base.text()) + "_ih")
                                 : terms_.name(base, "_ih");
    for (auto at = scopes.rbegin(); at != scopes.rend(); ++at) {
      name = at->is_string() ? terms_.name(name, at->text()) : terms_.numbered(name, at->number());
    }
    return name;
  }

  Expr pi(std::span<const Expr> variables, Expr body) {
    return Binders::close(scope_, ExprKind::pi, variables, body);
  }

  void add_motive(std::size_t index, Level target) {
    const Member& member = family_.members[index];
    std::vector<Expr> subject = member.indices;
    subject.push_back(
        scope_.variable(terms_.name("t"), terms_.app(member.applied, member.indices)));
    const std::string name =
        family_.members.size() == 1 ? "motive" : "motive_" + std::to_string(index + 1);
    motives_.push_back(scope_.variable(terms_.name(name), pi(subject, terms_.sort(target))));
    subjects_.push_back(std::move(subject));
  }

  // `function indices (field binders)`, under those binders.
  Expr over_field(ExprKind kind, Expr function, Expr field, const Recursion& recursion) {
    const Expr body =
        terms_.app(terms_.app(function, recursion.indices), terms_.app(field, recursion.binders));
    return Binders::close(scope_, kind, recursion.binders, body);
  }

  void add_minor(std::size_t member, const Variant& variant) {
    std::vector<Expr> binders = variables_of(variant);
    const Expr conclusion = terms_.app(terms_.app(motives_[member], variant.indices),
                                       terms_.app(variant.constructor, binders));
    for (const Field& field : variant.fields) {
      if (!field.recursion) continue;
      const Expr motive = motives_[field.recursion->member];
      binders.push_back(
          scope_.variable(hypothesis_name(Scope::binder_name(field.variable)),
                          over_field(ExprKind::pi, motive, field.variable, *field.recursion)));
    }
    const Name name =
        variant.name.is_string() ? terms_.name({}, variant.name.text()) : variant.name;
    minors_.push_back(scope_.variable(name, pi(binders, conclusion)));
  }

  // Both without and with the binders for the leading arguments and `variables`.
  std::pair<Expr, Expr> close(ExprKind kind, std::span<const Expr> variables, Expr body) {
    leading_binders_.push(variables);
    const Expr open = leading_binders_.abstract(body);
    const Expr closed = leading_binders_.wrap(kind, open);
    leading_binders_.truncate(leading_.size());
    return {open, closed};
  }

  Expr rule_body(const Variant& variant, Expr minor) {
    Expr body = terms_.app(minor, variables_of(variant));
    for (const Field& field : variant.fields) {
      if (!field.recursion) continue;
      const Expr recursor =
          terms_.app(terms_.constant(recursor_name(field.recursion->member), levels_), leading_);
      body =
          terms_.app(body, over_field(ExprKind::lam, recursor, field.variable, *field.recursion));
    }
    return body;
  }

  Recursor declare(std::size_t index, std::span<const Expr> minors) {
    const Member& member = family_.members[index];
    const auto count = [](const auto& items) { return static_cast<std::uint32_t>(items.size()); };
    const Expr type =
        close(ExprKind::pi, subjects_[index], terms_.app(motives_[index], subjects_[index])).second;
    Recursor record{.signature = {recursor_name(index), level_params_, type},
                    .num_params = count(family_.params),
                    .num_indices = count(member.indices),
                    .num_motives = count(motives_),
                    .num_minors = count(minors_),
                    .k = family_.k,
                    .is_unsafe = family_.is_unsafe()};
    // Only a record that will be written out needs its annotations right.
    if (!family_.is_strict()) record.signature.type = with_implicit_binders(terms_, type);
    for (const InductiveType& own : family_.block.types) record.all.push_back(own.signature.name);

    RecursorInfo info{member.inductive, count(leading_), count(leading_) + record.num_indices,
                      record.k};
    for (std::size_t i = 0; family_.has_rules && i < minors.size(); ++i) {
      const Variant& variant = member.variants[i];
      const auto [body, rhs] =
          close(ExprKind::lam, variables_of(variant), rule_body(variant, minors[i]));
      info.rules.push_back(body);
      record.rules.push_back({variant.name, count(variant.fields), rhs});
    }
    family_.add({.name = record.signature.name,
                 .params = levels_,
                 .type = type,
                 .kind = ConstantKind::recursor,
                 .recursor = std::move(info)});
    return record;
  }

  Family& family_;
  Scope& scope_;
  TermStore& terms_;
  std::vector<Name> level_params_;
  Levels levels_;
  std::vector<std::vector<Expr>> subjects_;  // for each member, its indices and major premise
  std::vector<Expr> motives_;
  std::vector<Expr> minors_;
  std::vector<Expr> leading_;
  Binders leading_binders_;
};

}  // namespace

std::vector<Recursor> declare_recursors(Family& family) {
  return RecursorBuilder(family).declare();
}

}  // namespace leantwin::kernel
