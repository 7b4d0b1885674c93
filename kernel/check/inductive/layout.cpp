// What can be checked of a block without typing anything.
#include <unordered_set>

#include "kernel/check/definition.h"
#include "kernel/check/inductive/family.h"
#include "kernel/term/traverse.h"

namespace leantwin::kernel {
namespace {

std::vector<const Signature*> signatures_of(const InductiveBlock& block) {
  std::vector<const Signature*> signatures;
  for (const InductiveType& type : block.types) signatures.push_back(&type.signature);
  for (const Constructor& constructor : block.constructors) {
    signatures.push_back(&constructor.signature);
  }
  return signatures;
}

// Lean keeps these for its stand-ins.
void check_not_reserved(const Family& family, Name name) {
  Name root = name;
  while (!root.is_anonymous() && !root.prefix().is_anonymous()) root = root.prefix();
  family.require(!root.is("_nested"), Reason::reserved_name, "the name {} is reserved", name);
}

void check_names(const Family& family, std::span<const Signature* const> signatures) {
  std::unordered_set<Name> seen;
  const auto claim = [&](Name name) {
    family.require(seen.insert(name).second && !family.environment.contains(name),
                   Reason::duplicate_name, "{} is already declared", name);
  };
  std::vector<Expr> types;
  for (const Signature* signature : signatures) {
    claim(signature->name);
    check_not_reserved(family, signature->name);
    types.push_back(signature->type);
  }
  for (const InductiveType& type : family.block.types) {
    claim(family.scope.terms().name(type.signature.name, "rec"));
  }
  for_each_node(types, [&](Expr part) {
    if (part.is(ExprKind::constant) || part.is(ExprKind::proj)) {
      check_not_reserved(family, part.name());
    }
    return true;
  });
}

// Each constructor belongs to just one type (N18).
void check_ownership(const Family& family) {
  const InductiveBlock& block = family.block;
  std::unordered_set<Name> listed;
  for (const InductiveType& type : block.types) {
    for (const Name name : type.constructors) {
      if (find_constructor(block, name) == nullptr) {
        fail(Reason::bad_block, "the constructor {} is listed but not given", name);
      }
      family.require(listed.insert(name).second, Reason::duplicate_name,
                     "the constructor {} is listed twice", name);
    }
  }
  for (const Constructor& constructor : block.constructors) {
    const Name name = constructor.signature.name;
    family.require(listed.contains(name), Reason::bad_block, "no type lists the constructor {}",
                   name);
    family.require(constructor.is_unsafe == family.is_unsafe(), Reason::record_mismatch,
                   "{} differs from its block in being unsafe", name);
  }
}

}  // namespace

void check_layout(const Family& family) {
  const InductiveBlock& block = family.block;
  if (block.types.empty()) fail(Reason::bad_block, "an inductive block has no type");
  const InductiveType& first = block.types.front();
  const std::vector<const Signature*> signatures = signatures_of(block);
  check_names(family, signatures);
  if (family.is_strict()) check_level_params(first.signature.level_params);
  for (const Signature* signature : signatures) {
    family.require(signature->level_params == first.signature.level_params, Reason::bad_block,
                   "{} differs from its block in its level parameters", signature->name);
    check_closed(signature->type);
  }
  for (const InductiveType& type : block.types) {
    family.require(type.num_params == first.num_params && type.is_unsafe == first.is_unsafe,
                   Reason::bad_block, "{} differs from its block in its parameters or its safety",
                   type.signature.name);
  }
  check_ownership(family);
}

}  // namespace leantwin::kernel
