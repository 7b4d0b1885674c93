#include "fuzz/support/records.h"

#include <algorithm>

#include "kernel/check/kernel.h"
#include "kernel/io/twin/prelude.h"
#include "kernel/term/traverse.h"

namespace leantwin::fuzz {
namespace {

template <class Field>
void clear_if_derived(std::optional<Field>& stated, const std::optional<Field>& derived) {
  if (stated == derived) stated.reset();
}

bool same_recursor(const Recursor& left, const Recursor& right) {
  return alike(InductiveBlock{.recursors = std::vector{left}},
               InductiveBlock{.recursors = std::vector{right}});
}

void clear_derived(InductiveBlock& block, const InductiveBlock& derived) {
  for (std::size_t i = 0; i < block.types.size(); ++i) {
    InductiveType& type = block.types[i];
    clear_if_derived(type.all, derived.types[i].all);
    clear_if_derived(type.num_indices, derived.types[i].num_indices);
    clear_if_derived(type.num_nested, derived.types[i].num_nested);
    clear_if_derived(type.is_recursive, derived.types[i].is_recursive);
    clear_if_derived(type.is_reflexive, derived.types[i].is_reflexive);
  }
  for (std::size_t i = 0; i < block.constructors.size(); ++i) {
    Constructor& constructor = block.constructors[i];
    clear_if_derived(constructor.owner, derived.constructors[i].owner);
    clear_if_derived(constructor.index, derived.constructors[i].index);
    clear_if_derived(constructor.num_params, derived.constructors[i].num_params);
    clear_if_derived(constructor.num_fields, derived.constructors[i].num_fields);
  }
  if (block.recursors && derived.recursors &&
      std::is_permutation(block.recursors->begin(), block.recursors->end(),
                          derived.recursors->begin(), derived.recursors->end(), same_recursor)) {
    block.recursors.reset();
  }
}

}  // namespace

std::vector<Signature*> signatures_of(Declaration& declaration) {
  if (auto* definition = std::get_if<Definition>(&declaration)) return {&definition->signature};
  if (auto* record = std::get_if<QuotRecord>(&declaration)) return {&record->signature};
  auto& block = std::get<InductiveBlock>(declaration);
  std::vector<Signature*> signatures;
  for (InductiveType& type : block.types) signatures.push_back(&type.signature);
  for (Constructor& constructor : block.constructors) signatures.push_back(&constructor.signature);
  if (block.recursors) {
    for (Recursor& recursor : *block.recursors) signatures.push_back(&recursor.signature);
  }
  return signatures;
}

std::vector<Expr*> term_slots(Declaration& declaration) {
  std::vector<Expr*> slots;
  for (Signature* signature : signatures_of(declaration)) slots.push_back(&signature->type);
  if (auto* definition = std::get_if<Definition>(&declaration); definition && definition->value) {
    slots.push_back(&definition->value);
  }
  if (auto* block = std::get_if<InductiveBlock>(&declaration); block && block->recursors) {
    for (Recursor& recursor : *block->recursors) {
      for (RecursorRule& rule : recursor.rules) slots.push_back(&rule.rhs);
    }
  }
  return slots;
}

void mark_unsafe(Declaration& declaration) {
  if (auto* definition = std::get_if<Definition>(&declaration)) {
    if (definition->kind == DefinitionKind::theorem) definition->kind = DefinitionKind::definition;
    definition->safety = Safety::unsafe;
  } else if (auto* block = std::get_if<InductiveBlock>(&declaration)) {
    for (InductiveType& type : block->types) type.is_unsafe = true;
    for (Constructor& constructor : block->constructors) constructor.is_unsafe = true;
    if (!block->recursors) return;
    for (Recursor& recursor : *block->recursors) recursor.is_unsafe = true;
  }
}

bool alike(const Declaration& left, const Declaration& right) {
  Declaration left_record = left;
  Declaration right_record = right;
  const std::vector<Expr*> left_slots = term_slots(left_record);
  const std::vector<Expr*> right_slots = term_slots(right_record);
  if (left_slots.size() != right_slots.size()) return false;
  for (std::size_t i = 0; i < left_slots.size(); ++i) {
    if (!alpha_equal(*left_slots[i], *right_slots[i])) return false;
    *left_slots[i] = *right_slots[i];
  }
  return left_record == right_record;
}

OnPrelude split_off_prelude(TermStore& terms, std::vector<Declaration> declarations) {
  std::vector<Declaration> prelude = io::prelude(terms);
  // The prelude by itself is wanted whole.
  if (declarations.size() <= prelude.size() ||
      !std::equal(prelude.begin(), prelude.end(), declarations.begin(), alike)) {
    return {{}, std::move(declarations)};
  }
  declarations.erase(declarations.begin(), declarations.begin() + std::ssize(prelude));
  return {std::move(prelude), std::move(declarations)};
}

InductiveBlock bare(InductiveBlock block) {
  clear_derived(block, InductiveBlock(block));
  return block;
}

std::vector<Declaration> without_derived(TermStore& terms,
                                         std::span<const Declaration> declarations,
                                         std::span<const Declaration> prelude) {
  kernel::Kernel kernel(terms);
  for (const Declaration& declaration : prelude) kernel.assume(declaration);
  std::vector<Declaration> result(declarations.begin(), declarations.end());
  for (Declaration& declaration : result) {
    if (auto* block = std::get_if<InductiveBlock>(&declaration)) {
      clear_derived(*block, kernel.complete(bare(*block)));
    } else if (auto* definition = std::get_if<Definition>(&declaration)) {
      clear_if_derived(definition->all, std::optional(std::vector{definition->signature.name}));
    }
    kernel.assume(declaration);
  }
  return result;
}

}  // namespace leantwin::fuzz
