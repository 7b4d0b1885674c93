#include "fuzz/reduce/passes/passes.h"
#include "fuzz/support/edits.h"
#include "fuzz/support/records.h"

namespace leantwin::fuzz {
namespace {

// Dropping each of more binders than this is left to the pass on terms.
constexpr std::size_t kLongestTelescope = 64;

template <class Item>
std::vector<Item> without_item(std::vector<Item> items, std::size_t index) {
  if (index < items.size()) items.erase(items.begin() + std::ptrdiff_t(index));
  return items;
}

Name recursor_of(TermStore& terms, const InductiveType& type) {
  return terms.name(type.signature.name, "rec");
}

void drop_argument(TermStore& terms, Declarations& declarations, Name name, std::size_t index) {
  rewrite_uses(terms, declarations, name, [&](Spine use) {
    return terms.app(use.head, without_item(std::move(use.args), index));
  });
}

// `term` without the binder at `index` in its telescope. Null if that is used, or is not there.
Expr without_binder(TermStore& terms, Expr term, ExprKind kind, std::size_t index) {
  if (!term.is(kind)) return {};
  if (index == 0) return lowered(terms, term.body(), 1);
  const Expr body = without_binder(terms, term.body(), kind, index - 1);
  return body ? terms.binder(kind, term.name(), term.domain(), body, term.binder_info()) : body;
}

std::size_t telescope_length(Expr type) {
  std::size_t length = 0;
  for (; type.is(ExprKind::pi) && length < kLongestTelescope; type = type.body()) ++length;
  return length;
}

// One edit to the declaration at a position and to its uses, made on a copy of the best.
class SignatureEdit {
 public:
  SignatureEdit(Reduction& reduction, std::size_t position)
      : reduction_(reduction),
        terms_(reduction.terms()),
        candidate_(reduction.best()),
        declaration_(candidate_[position]),
        block_(std::get_if<InductiveBlock>(&declaration_)) {}

  bool drop_constructor(std::size_t index) {
    const Name name = block_->constructors[index].signature.name;
    block_->constructors = without_item(block_->constructors, index);
    for (InductiveType& type : block_->types) std::erase(type.constructors, name);
    for (const InductiveType& type : block_->types) {
      drop_argument(terms_, candidate_, recursor_of(terms_, type), first_minor() + index);
    }
    return attempt();
  }

  bool drop_type(std::size_t index) {
    const InductiveType dropped = block_->types[index];
    for (std::size_t i = block_->constructors.size(); i-- > 0;) {
      const Name name = block_->constructors[i].signature.name;
      if (std::count(dropped.constructors.begin(), dropped.constructors.end(), name) == 0) continue;
      block_->constructors = without_item(block_->constructors, i);
      drop_recursor_argument(first_minor() + i);
    }
    drop_recursor_argument(dropped.num_params + index);
    block_->types = without_item(block_->types, index);
    return attempt();
  }

  bool drop_binder(std::size_t member, std::size_t index) {
    const std::vector<Signature*> signatures = signatures_of(declaration_);
    const bool is_param = block_ && !block_->types.empty() && index < block_->types[0].num_params;
    if (is_param && member > 0) return false;
    const std::vector<Signature*> changed = is_param ? signatures : std::vector{signatures[member]};
    for (const Signature* signature : changed) {
      drop_argument(terms_, candidate_, signature->name, index);
    }
    if (is_param) {
      if (!block_->recursors) drop_recursor_argument(index);
      for (InductiveType& type : block_->types) --type.num_params;
    } else if (block_ && member >= block_->types.size()) {
      drop_field_from_uses(member - block_->types.size(), index);
    }
    for (Signature* signature : changed) {
      signature->type = without_binder(terms_, signature->type, ExprKind::pi, index);
      if (!signature->type) return false;
    }
    if (auto* definition = std::get_if<Definition>(&declaration_);
        definition && definition->value) {
      definition->value = without_binder(terms_, definition->value, ExprKind::lam, index);
      if (!definition->value) return false;
    }
    return attempt();
  }

  bool drop_level_param(std::size_t index, Level value) {
    const std::vector<Name> params = signatures_of(declaration_).front()->level_params;
    rewrite_terms({&declaration_, 1}, [&](Expr term) {
      return instantiate_levels(terms_, term, {&params[index], 1}, {&value, 1});
    });
    for (Signature* signature : signatures_of(declaration_)) {
      std::erase(signature->level_params, params[index]);
    }
    for (const Name name : declared_names(terms_, declaration_)) {
      rewrite_uses(terms_, candidate_, name, [&](Spine use) {
        const std::vector<Level> levels(use.head.levels().begin(), use.head.levels().end());
        // A recursor's own level comes first.
        const std::size_t own = levels.size() > params.size() ? 1 : 0;
        return terms_.app(terms_.constant(name, terms_.levels(without_item(levels, own + index))),
                          use.args);
      });
    }
    return attempt();
  }

 private:
  bool attempt() { return reduction_.attempt(std::move(candidate_)); }

  // Among a recursor's arguments, if nothing is nested.
  [[nodiscard]] std::size_t first_minor() const {
    return block_->types.empty() ? 0 : block_->types[0].num_params + block_->types.size();
  }

  void drop_recursor_argument(std::size_t index) {
    for (const InductiveType& type : block_->types) {
      drop_argument(terms_, candidate_, recursor_of(terms_, type), index);
    }
  }

  // Minor premises lose the field's lambda, and later projections move down.
  void drop_field_from_uses(std::size_t constructor, std::size_t binder) {
    for (const InductiveType& type : block_->types) {
      const std::size_t field = binder - type.num_params;
      const std::size_t minor = first_minor() + constructor;
      rewrite_uses(terms_, candidate_, recursor_of(terms_, type), [&](Spine use) {
        const Expr shorter = minor < use.args.size()
                                 ? without_binder(terms_, use.args[minor], ExprKind::lam, field)
                                 : Expr();
        if (shorter) use.args[minor] = shorter;
        return terms_.app(use.head, use.args);
      });
      rewrite_terms(candidate_, [&](Expr term) {
        return with_projections_moved(term, type.signature.name, field);
      });
    }
  }

  Expr with_projections_moved(Expr term, Name structure, std::size_t dropped) {
    return replace(terms_, term, [&](Expr part, std::uint32_t) {
      if (!part.is(ExprKind::proj) || part.name() != structure || part.index() <= dropped) {
        return Expr();
      }
      return terms_.proj(structure, part.index() - 1, part.subject());
    });
  }

  Reduction& reduction_;
  TermStore& terms_;
  Declarations candidate_;
  Declaration& declaration_;
  InductiveBlock* block_;
};

// These passes change no declaration's position.
void for_each_from_last(Reduction& reduction,
                        const std::function<void(std::size_t, Declaration)>& visit) {
  for (std::size_t position = reduction.best().size(); position-- > 0 && !reduction.exhausted();) {
    visit(position, reduction.best()[position]);
  }
}

}  // namespace

void drop_constructors(Reduction& reduction) {
  for_each_from_last(reduction, [&](std::size_t position, const Declaration& declaration) {
    const auto* block = std::get_if<InductiveBlock>(&declaration);
    if (block == nullptr) return;
    for (std::size_t index = block->constructors.size(); index-- > 0;) {
      SignatureEdit(reduction, position).drop_constructor(index);
    }
    for (std::size_t index = block->types.size(); index-- > 0;) {
      SignatureEdit(reduction, position).drop_type(index);
    }
  });
}

void drop_binders(Reduction& reduction) {
  for_each_from_last(reduction, [&](std::size_t position, Declaration declaration) {
    const std::vector<Signature*> signatures = signatures_of(declaration);
    // The first type goes last: dropping a parameter moves the binders of all the others.
    for (std::size_t member = signatures.size(); member-- > 0;) {
      for (std::size_t index = telescope_length(signatures[member]->type); index-- > 0;) {
        SignatureEdit(reduction, position).drop_binder(member, index);
      }
    }
  });
}

void drop_level_params(Reduction& reduction) {
  for_each_from_last(reduction, [&](std::size_t position, Declaration declaration) {
    const std::vector<Signature*> signatures = signatures_of(declaration);
    if (signatures.empty()) return;
    for (std::size_t index = signatures[0]->level_params.size(); index-- > 0;) {
      for (const Level value : {Level(), reduction.terms().succ({})}) {
        // A repeated parameter goes with its twin.
        Declaration present = reduction.best()[position];
        if (index >= signatures_of(present)[0]->level_params.size()) break;
        if (SignatureEdit(reduction, position).drop_level_param(index, value)) break;
      }
    }
  });
}

}  // namespace leantwin::fuzz
