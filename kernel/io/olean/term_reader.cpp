#include "kernel/io/olean/term_reader.h"

#include <gmp.h>

#include "kernel/term/stack.h"
#include "kernel/term/traverse.h"

namespace leantwin::io::olean {
namespace {

// Lean's constructors, in the order of their tags.
enum class NameTag : std::uint8_t { anonymous, str, num };
enum class LevelTag : std::uint8_t { zero, succ, max, imax, param, mvar };
enum class LiteralTag : std::uint8_t { nat, string };
enum class DataTag : std::uint8_t { string, flag, name, natural, integer };
// `ExprKind` has the order of `Expr`'s up to here; Lean has one tag for both kinds of literal.
constexpr unsigned kLiteralTag = 9;
constexpr unsigned kMetadataTag = 10;
constexpr unsigned kProjectionTag = 11;
static_assert(static_cast<unsigned>(ExprKind::let) + 1 == kLiteralTag);

// A binder's annotation follows the cached word.
constexpr std::size_t kAnnotationOffset = 8;

bool is_first_constructor(Ref ref) {
  return is_scalar(ref) && scalar_value(ref) == 0;
}

}  // namespace

template <class Value>
Value TermReader::once(Ref ref, Value (TermReader::*read)(Ref)) {
  const std::size_t word = image_.word_index(ref);
  std::unique_ptr<Page>& page = pages_[word / kPageWords];
  if (!page) page = std::make_unique<Page>();
  std::uint32_t& slot = (*page)[word % kPageWords];
  if (slot == 0) {
    values_.emplace_back();
    slot = static_cast<std::uint32_t>(values_.size());
    const Value value = deep([&] { return (this->*read)(ref); });
    values_[slot - 1] = value;
  }
  if (const auto* value = std::get_if<Value>(&values_[slot - 1])) return *value;
  image_.fail(ref, std::holds_alternative<Unfinished>(values_[slot - 1])
                       ? "an object contains itself: its pointers form a cycle"
                       : "one object is used at two types");
}

Name TermReader::name(Ref ref) {
  return is_first_constructor(ref) ? Name() : once(ref, &TermReader::read_name);
}

std::vector<Name> TermReader::names(Ref list) {
  std::vector<Name> result;
  for (const Ref item : image_.list(list)) result.push_back(name(item));
  return result;
}

Level TermReader::level(Ref ref) {
  return is_first_constructor(ref) ? Level() : once(ref, &TermReader::read_level);
}

Expr TermReader::term(Ref ref) {
  const Term known = once(ref, &TermReader::read_term);
  if (known.had_metadata) ++metadata_met_;
  return known.plain;
}

Expr TermReader::exact_term(Ref ref) {
  const Term known = once(ref, &TermReader::read_term);
  if (!known.had_metadata) return known.plain;
  Expr& exact = exact_[ref];
  if (exact) return exact;
  const Object object = image_.object(ref, "a term");
  return exact = deep([&] {
           if (object.tag() == kMetadataTag) {
             const Name data = read_data(object[0]);
             return terms_.mdata(exact_term(object[1]), data);
           }
           // The subterms are the last fields, in the order of `for_each_child`.
           std::size_t field = object.size();
           for_each_child(known.plain, [&](Expr, std::uint32_t) { --field; });
           return map_children(terms_, known.plain,
                               [&](Expr, std::uint32_t) { return exact_term(object[field++]); });
         });
}

// Each entry becomes two components, its key and its value. Syntax is not told apart.
Name TermReader::read_data(Ref entries) {
  Name label;
  for (const Ref item : image_.list(entries)) {
    const Object entry = image_.object(item, "an entry of metadata");
    const Object value = image_.object(entry.expect(2)[1], "a value of metadata");
    label = terms_.name(label, to_string(name(entry[0])));
    const auto tag = static_cast<DataTag>(value.tag());
    std::string text = "_";
    if (tag == DataTag::string) text = '"' + std::string(image_.string(value[0]));
    if (tag == DataTag::flag) text = value.flag(0) ? "true" : "false";
    if (tag == DataTag::name) text = '`' + to_string(name(value[0]));
    if ((tag == DataTag::natural || tag == DataTag::integer) && is_scalar(value[0])) {
      text = (tag == DataTag::natural ? "n" : "i") + std::to_string(scalar_value(value[0]));
    }
    label = terms_.name(label, text);
  }
  return label;
}

Name TermReader::read_name(Ref ref) {
  const Object object = image_.object(ref, "a name");
  const auto tag = static_cast<NameTag>(object.expect(2).tag());
  if (tag != NameTag::str && tag != NameTag::num) object.fail("has an unknown tag");
  const Name prefix = name(object[0]);
  if (tag == NameTag::str) return terms_.name(prefix, image_.string(object[1]));
  const std::vector<std::uint64_t> limbs = image_.natural(object[1]);
  if (limbs.size() > 1) {
    image_.fail(ref, "a number in a name is past 2^64", InputError::Kind::unsupported);
  }
  return terms_.numbered(prefix, limbs.empty() ? 0 : limbs[0]);
}

Level TermReader::read_level(Ref ref) {
  const Object object = image_.object(ref, "a level");
  const auto tag = static_cast<LevelTag>(object.tag());
  switch (tag) {
    case LevelTag::zero:
      object.expect(0);
      return {};
    case LevelTag::succ:
      return terms_.succ(level(object.expect(1)[0]));
    case LevelTag::max:
    case LevelTag::imax: {
      const Level lhs = level(object.expect(2)[0]);
      const Level rhs = level(object[1]);
      return tag == LevelTag::max ? terms_.max(lhs, rhs) : terms_.imax(lhs, rhs);
    }
    case LevelTag::param:
      return terms_.param(name(object.expect(1)[0]));
    case LevelTag::mvar:
      return terms_.level_mvar(name(object.expect(1)[0]));
  }
  object.fail("has an unknown tag");
}

Levels TermReader::read_levels(Ref list) {
  std::vector<Level> items;
  for (const Ref item : image_.list(list)) items.push_back(level(item));
  return terms_.levels(items);
}

TermReader::Term TermReader::read_term(Ref ref) {
  const std::uint64_t before = metadata_met_;
  const Object object = image_.object(ref, "a term");
  if (object.tag() == kMetadataTag) return {term(object.expect(2)[1]), true};
  const Expr plain = read_node(object);
  return {plain, metadata_met_ != before};
}

Expr TermReader::read_node(const Object& object) {
  if (object.tag() == kLiteralTag) return read_literal(object.expect(1)[0]);
  if (object.tag() == kProjectionTag) {
    const Name structure = name(object.expect(3)[0]);
    const std::uint32_t field = image_.count(object[1]);
    return terms_.proj(structure, field, term(object[2]));
  }
  if (object.tag() > kProjectionTag) object.fail("has an unknown tag");
  switch (const auto kind = static_cast<ExprKind>(object.tag())) {
    case ExprKind::bvar:
      return terms_.bvar(image_.count(object.expect(1)[0]));
    case ExprKind::fvar:
      return terms_.fvar(name(object.expect(1)[0]));
    case ExprKind::mvar:
      return terms_.mvar(name(object.expect(1)[0]));
    case ExprKind::sort:
      return terms_.sort(level(object.expect(1)[0]));
    case ExprKind::constant: {
      const Name constant = name(object.expect(2)[0]);
      if (is_first_constructor(object[1])) return terms_.constant(constant);
      return terms_.constant(constant, once(object[1], &TermReader::read_levels));
    }
    case ExprKind::app: {
      const Expr fn = term(object.expect(2)[0]);
      return terms_.app(fn, term(object[1]));
    }
    default:
      return read_binder(object, kind);
  }
}

Expr TermReader::read_binder(const Object& object, ExprKind kind) {
  const Name binder = name(object.expect(kind == ExprKind::let ? 4 : 3)[0]);
  const Expr domain = term(object[1]);
  if (kind == ExprKind::let) {
    const Expr value = term(object[2]);
    const bool nondep = object.flag(kAnnotationOffset);
    return terms_.let(binder, domain, value, term(object[3]), nondep);
  }
  const auto info = static_cast<BinderInfo>(object.choice(kAnnotationOffset, 4));
  return terms_.binder(kind, binder, domain, term(object[2]), info);
}

Expr TermReader::read_literal(Ref ref) {
  const Object object = image_.object(ref, "a literal");
  const auto tag = static_cast<LiteralTag>(object.expect(1).tag());
  if (tag == LiteralTag::string) return terms_.string(image_.string(object[0]));
  if (tag != LiteralTag::nat) object.fail("has an unknown tag");
  const std::vector<std::uint64_t> limbs = image_.natural(object[0]);
  const auto size = static_cast<mp_size_t>(limbs.size());
  // GMP's count may be one too many.
  if (size > 0 && mpn_sizeinbase(limbs.data(), size, 10) - 1 > limits_.numeral_digits) {
    image_.fail(ref, numeral_limit_message(limits_), InputError::Kind::unsupported);
  }
  return terms_.nat(limbs);
}

}  // namespace leantwin::io::olean
