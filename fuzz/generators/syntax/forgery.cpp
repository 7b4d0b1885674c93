#include <algorithm>
#include <array>

#include "fuzz/generators/syntax/edits.h"
#include "fuzz/support/records.h"
#include "kernel/term/stack.h"
#include "kernel/term/traverse.h"

namespace leantwin::fuzz::gen {
namespace {

template <class Items>
auto& one_of(Entropy& entropy, Items& items) {
  return items[entropy.below(items.size())];
}

// Shortened, reordered, or with an item twice.
template <class Item>
bool disturb(Entropy& entropy, std::vector<Item>& items) {
  if (items.empty()) return false;
  const std::size_t at = entropy.below(items.size());
  if (items.size() > 1 && entropy.one_in(2)) {
    std::swap(items[at], items[(at + 1) % items.size()]);
  } else if (entropy.one_in(2)) {
    items.push_back(Item(items[at]));
  } else {
    items.erase(items.begin() + static_cast<std::ptrdiff_t>(at));
  }
  return true;
}

bool forge_owners(Editor& editor, std::vector<Name>& all) {
  if (editor.entropy.one_in(2)) return disturb(editor.entropy, all);
  all.insert(editor.entropy.one_in(2) ? all.begin() : all.end(), editor.terms.name("False"));
  return true;
}

bool forge_count(Entropy& entropy, std::optional<std::uint32_t>& count) {
  if (count) count = near_count(entropy, *count);
  return count.has_value();
}

bool forge_truth(std::optional<bool>& flag) {
  if (flag) flag = !*flag;
  return flag.has_value();
}

bool forge_record(Editor& editor, InductiveBlock& block) {
  Entropy& entropy = editor.entropy;
  if (!block.constructors.empty() && entropy.one_in(2)) {
    Constructor& constructor = one_of(entropy, block.constructors);
    if (entropy.percent(80)) {
      return forge_count(entropy, *entropy.pick({&constructor.num_fields, &constructor.num_fields,
                                                 &constructor.num_params, &constructor.index}));
    }
    constructor.owner =
        entropy.pick({editor.terms.name("False"), block.types.back().signature.name});
    return true;
  }
  InductiveType& type = one_of(entropy, block.types);
  switch (entropy.below(6)) {
    case 0:
      return type.all && forge_owners(editor, *type.all);
    case 1:
      return type.constructors.size() > 1 && disturb(entropy, type.constructors);
    case 2:
    case 3:
      return forge_count(entropy, entropy.one_in(2) ? type.num_indices : type.num_nested);
    default:
      return forge_truth(entropy.one_in(2) ? type.is_recursive : type.is_reflexive);
  }
}

bool forge_recursor_record(Editor& editor, Recursor& recursor) {
  Entropy& entropy = editor.entropy;
  std::uint32_t* const counts[] = {&recursor.num_params, &recursor.num_motives,
                                   &recursor.num_minors, &recursor.num_indices};
  switch (entropy.below(9)) {
    case 0:
      recursor.k = !recursor.k;
      return true;
    case 1:
      return forge_owners(editor, recursor.all);
    case 2:
      return disturb(entropy, recursor.rules);
    case 3: {
      // The sum stays the same.
      const std::size_t from = entropy.below(std::size(counts));
      if (*counts[from] == 0) return false;
      --*counts[from];
      ++*counts[from ^ entropy.pick({1U, 3U})];
      return true;
    }
    case 4: {
      std::uint32_t& count = *entropy.pick(counts);
      count = near_count(entropy, count);
      return true;
    }
    case 5:
      recursor.is_unsafe = entropy.one_in(2);
      return recursor.is_unsafe || disturb(entropy, recursor.signature.level_params);
    default: {
      if (recursor.rules.empty()) return false;
      RecursorRule& rule = one_of(entropy, recursor.rules);
      if (entropy.one_in(3)) {
        rule.constructor =
            entropy.pick({recursor.rules.front().constructor, editor.terms.name("True.intro")});
      } else {
        rule.num_fields = near_count(entropy, rule.num_fields);
      }
      return true;
    }
  }
}

bool forge_recursor_list(Editor& editor, InductiveBlock& block, std::vector<Recursor>& recursors) {
  Entropy& entropy = editor.entropy;
  if (entropy.one_in(3)) return disturb(entropy, recursors);
  if (entropy.one_in(2)) recursors.push_back(Recursor(recursors.back()));
  Recursor& odd = recursors.back();
  odd.signature.name = editor.terms.name(block.types.front().signature.name,
                                         entropy.pick({"rec_1", "rec_7", "elim"}));
  if (entropy.one_in(2)) return true;
  odd = {.signature = {odd.signature.name, {}, editor.terms.constant(editor.terms.name("False"))}};
  return true;
}

// One flag gets the value, and often the others are stated too, as an export states them: all five,
// and mostly alike on all the types.
bool forge_flags(Entropy& entropy, InductiveBlock& block, bool value) {
  Features flags = one_of(entropy, block.types).features;
  const std::array all{&flags.impredicative, &flags.k, &flags.projections, &flags.eta,
                       &flags.large_elim};
  if (entropy.one_in(2)) {
    for (std::optional<bool>* flag : all) *flag = entropy.one_in(3);
  }
  *entropy.pick(all) = value;
  // The recursors follow from the flags.
  if (!entropy.one_in(4)) block.recursors.reset();
  one_of(entropy, block.types).features = flags;
  if (entropy.one_in(4)) return true;
  for (InductiveType& type : block.types) type.features = flags;
  return true;
}

// The rule calls a neighbour of its minor premise. Into `Prop`, that may even be well typed.
Expr with_other_minor(Editor& editor, Expr rhs) {
  TermStore& terms = editor.terms;
  if (rhs.is(ExprKind::lam)) {
    return terms.lam(rhs.name(), rhs.domain(),
                     deep([&] { return with_other_minor(editor, rhs.body()); }), rhs.binder_info());
  }
  const Spine body = spine_of(rhs);
  if (!body.head.is(ExprKind::bvar)) return rhs;
  const std::uint32_t index = body.head.index();
  return terms.app(terms.bvar(index > 0 && editor.entropy.one_in(2) ? index - 1 : index + 1),
                   body.args);
}

bool edit_block(Editor& editor, InductiveBlock& block, Fault fault) {
  Entropy& entropy = editor.entropy;
  if (block.types.empty()) return false;
  if (fault == Fault::forged_record) return forge_record(editor, block);
  if (fault == Fault::forged_flag || fault == Fault::disabled_feature) {
    return forge_flags(entropy, block, fault == Fault::forged_flag);
  }
  if (!block.recursors || block.recursors->empty()) return false;
  if (fault == Fault::recursor_list) return forge_recursor_list(editor, block, *block.recursors);
  Recursor& recursor = one_of(entropy, *block.recursors);
  if (fault == Fault::forged_recursor_record) return forge_recursor_record(editor, recursor);
  const Fault edit = entropy.one_in(2) ? Fault::mutation : Fault::hidden_junk;
  if (fault == Fault::forged_recursor_type) {
    return editor.edit_terms(std::vector{&recursor.signature.type}, edit);
  }
  if (fault != Fault::forged_rule || recursor.rules.empty()) return false;
  Expr& rhs = one_of(entropy, recursor.rules).rhs;
  if (recursor.num_minors > 1 && entropy.one_in(2)) {
    rhs = with_other_minor(editor, rhs);
    return true;
  }
  if (&rhs == &recursor.rules.front().rhs || entropy.percent(70))
    return editor.edit_terms(std::vector{&rhs}, edit);
  rhs = recursor.rules.front().rhs;
  return true;
}

// In every record of a block alike, so that they still agree.
bool edit_level_params(Editor& editor, Declaration& declaration, Fault fault) {
  const std::vector<Signature*> signatures = signatures_of(declaration);
  if (signatures.empty() || signatures.front()->level_params.empty()) return false;
  const Name chosen = editor.entropy.pick(signatures.front()->level_params);
  const bool drops = editor.entropy.one_in(2);
  for (Signature* signature : signatures) {
    std::vector<Name>& params = signature->level_params;
    if (fault == Fault::duplicate_level_param) {
      params.push_back(chosen);
    } else if (drops) {
      std::erase(params, chosen);
    } else {
      std::replace(params.begin(), params.end(), chosen, editor.terms.name("unused"));
    }
  }
  return true;
}

}  // namespace

bool Editor::edit_records(Declaration& declaration, Fault fault) {
  if (fault == Fault::duplicate_level_param || fault == Fault::undeclared_level) {
    return edit_level_params(*this, declaration, fault);
  }
  auto* block = std::get_if<InductiveBlock>(&declaration);
  return block != nullptr && edit_block(*this, *block, fault);
}

}  // namespace leantwin::fuzz::gen
