#include "kernel/io/olean/constant_reader.h"

#include <fmt/core.h>

#include <array>
#include <cstring>
#include <map>
#include <unordered_map>

namespace leantwin::io::olean {
namespace {

Safety safety_of_definition(const Object& value) {
  constexpr std::array kByTag{Safety::unsafe, Safety::safe, Safety::partial};
  return kByTag[value.choice(0, kByTag.size())];
}

// Puts `items` in the order in which `order` names them, and any others last.
template <class Item>
void sort_as(std::vector<Item>& items, const std::vector<Name>& order) {
  std::unordered_map<Name, std::size_t> places;
  for (const Name name : order) places.try_emplace(name, places.size());
  std::multimap<std::size_t, const Item*> by_place;
  for (const Item& item : items) {
    const auto found = places.find(item.signature.name);
    by_place.emplace(found == places.end() ? places.size() : found->second, &item);
  }
  std::vector<Item> sorted;
  for (const auto& [place, item] : by_place) sorted.push_back(*item);
  items = std::move(sorted);
}

}  // namespace

bool is_safe(const Constant& constant) {
  switch (constant.kind) {
    case ConstantKind::definition:
      return safety_of_definition(constant.value) == Safety::safe;
    case ConstantKind::theorem:
    case ConstantKind::quotient:
      return true;
    case ConstantKind::inductive:
    case ConstantKind::recursor:
      return !constant.value.flag(1);
    default:
      return !constant.value.flag(0);
  }
}

Constant ConstantReader::constant(Name listed, Ref ref) {
  const Object info = image_.object(ref, "a constant");
  const auto kind = static_cast<ConstantKind>(info.expect(1).tag());
  if (kind > ConstantKind::recursor) info.fail("has an unknown tag");
  const Object value = image_.object(info[0], "a constant");
  const Name name = reader_.name(image_.object(value[0], "a signature")[0]);
  if (name != listed) {
    info.fail(fmt::format("is named {}, but listed as {}", to_string(name), to_string(listed)));
  }
  return {name, kind, value};
}

std::vector<Name> ConstantReader::theorems_with(const Constant& constant) {
  if (constant.kind != ConstantKind::theorem) return {};
  return reader_.names(constant.value[2]);
}

Name ConstantReader::leader(const Constant& constant) {
  const Object& value = constant.value;
  const auto first_of = [&](Ref list) {
    return is_scalar(list) ? constant.name : reader_.name(image_.object(list, "a list")[0]);
  };
  switch (constant.kind) {
    case ConstantKind::definition:
      return is_safe(constant) ? constant.name : first_of(value[3]);
    case ConstantKind::inductive:
      return first_of(value[3]);
    case ConstantKind::constructor:
      return reader_.name(value[1]);
    case ConstantKind::recursor:
      return first_of(value[1]);
    default:
      return constant.name;
  }
}

std::vector<Declaration> ConstantReader::declarations(std::span<const Constant> group) {
  if (group.front().kind >= ConstantKind::inductive) return {block(group)};
  if (group.front().kind == ConstantKind::quotient) {
    constexpr std::size_t kQuotKinds = 4;
    std::vector<Declaration> records;
    for (std::size_t kind = 0; kind < kQuotKinds; ++kind) {
      for (const Constant& constant : group) {
        if (constant.value.expect(1).choice(0, kQuotKinds) != kind) continue;
        records.emplace_back(QuotRecord{static_cast<QuotKind>(kind), signature(constant)});
      }
    }
    return records;
  }
  std::vector<Definition> members;
  for (const Constant& constant : group) members.push_back(definition(constant));
  if (members.size() > 1) sort_as(members, members.front().all.value_or(std::vector<Name>{}));
  return {members.begin(), members.end()};
}

Signature ConstantReader::signature(const Constant& constant) {
  if (constant.kind >= ConstantKind::inductive) return exact_signature(constant);
  const Object value = image_.object(constant.value[0], "a signature");
  return {constant.name, reader_.names(value.expect(3)[1]), reader_.term(value[2])};
}

Signature ConstantReader::exact_signature(const Constant& constant) {
  const Object value = image_.object(constant.value[0], "a signature");
  return {constant.name, reader_.names(value.expect(3)[1]), reader_.exact_term(value[2])};
}

Definition ConstantReader::definition(const Constant& constant) {
  const Object& value = constant.value;
  Definition result{.signature = signature(constant),
                    .safety = is_safe(constant) ? Safety::safe : Safety::unsafe};
  if (constant.kind == ConstantKind::axiom) {
    value.expect(1);
    result.kind = DefinitionKind::axiom;
    return result;
  }
  if (constant.kind == ConstantKind::definition) {
    result.hints = hints(value.expect(4)[2]);
    result.safety = safety_of_definition(value);
  } else if (constant.kind == ConstantKind::theorem) {
    value.expect(3);
    result.kind = DefinitionKind::theorem;
  } else {
    value.expect(3);
    result.kind = DefinitionKind::opaque;
  }
  result.value = reader_.term(value[1]);
  result.all = reader_.names(value[value.size() - 1]);
  return result;
}

Hints ConstantReader::hints(Ref ref) {
  if (is_scalar(ref) && scalar_value(ref) < 2) {
    return {scalar_value(ref) == 0 ? Hints::Kind::opaque : Hints::Kind::abbrev};
  }
  const Object regular = image_.object(ref, "a reducibility hint");
  Hints result;
  if (regular.expect(0).tag() != 2 || regular.unboxed().size() < sizeof(result.height)) {
    regular.fail("has an unknown form");
  }
  std::memcpy(&result.height, regular.unboxed().data(), sizeof(result.height));
  return result;
}

InductiveBlock ConstantReader::block(std::span<const Constant> group) {
  InductiveBlock result;
  std::vector<Recursor>& recursors = result.recursors.emplace();
  for (const Constant& member : group) {
    if (member.kind == ConstantKind::inductive) result.types.push_back(inductive_type(member));
    if (member.kind == ConstantKind::constructor)
      result.constructors.push_back(constructor(member));
    if (member.kind == ConstantKind::recursor) recursors.push_back(recursor(member));
  }
  if (result.types.empty()) return result;
  sort_as(result.types, result.types.front().all.value_or(std::vector<Name>{}));
  std::vector<Name> listed;
  for (const InductiveType& type : result.types) {
    listed.insert(listed.end(), type.constructors.begin(), type.constructors.end());
  }
  sort_as(result.constructors, listed);
  return result;
}

// Older versions of Lean have a flag `isNested`, after the others, in place of the last field.
InductiveType ConstantReader::inductive_type(const Constant& constant) {
  const Object& value = constant.value;
  const bool counts_nested = value.size() != 5;
  if (counts_nested) value.expect(6);
  InductiveType result{.signature = signature(constant),
                       .num_params = image_.count(value[1]),
                       .constructors = reader_.names(value[4]),
                       .is_unsafe = value.flag(1),
                       .all = reader_.names(value[3]),
                       .num_indices = image_.count(value[2]),
                       .is_recursive = value.flag(0),
                       .is_reflexive = value.flag(2)};
  if (counts_nested) result.num_nested = image_.count(value[5]);
  if (value.unboxed().find_first_not_of('\0', counts_nested ? 3 : 4) != std::string_view::npos) {
    image_.fail(value[0], "an inductive type has the flags of a newer Lean than is supported",
                InputError::Kind::unsupported);
  }
  return result;
}

Constructor ConstantReader::constructor(const Constant& constant) {
  const Object& value = constant.value.expect(5);
  return {.signature = signature(constant),
          .is_unsafe = value.flag(0),
          .owner = reader_.name(value[1]),
          .index = image_.count(value[2]),
          .num_params = image_.count(value[3]),
          .num_fields = image_.count(value[4])};
}

Recursor ConstantReader::recursor(const Constant& constant) {
  const Object& value = constant.value.expect(7);
  Recursor result{.signature = signature(constant),
                  .all = reader_.names(value[1]),
                  .num_params = image_.count(value[2]),
                  .num_indices = image_.count(value[3]),
                  .num_motives = image_.count(value[4]),
                  .num_minors = image_.count(value[5]),
                  .k = value.flag(0),
                  .is_unsafe = value.flag(1)};
  for (const Ref item : image_.list(value[6])) {
    const Object rule = image_.object(item, "a recursor rule");
    result.rules.push_back(
        {reader_.name(rule.expect(3)[0]), image_.count(rule[1]), reader_.exact_term(rule[2])});
  }
  return result;
}

}  // namespace leantwin::io::olean
