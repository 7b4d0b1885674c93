#include "kernel/io/olean/public_part.h"

#include <fmt/core.h>

#include "kernel/io/olean/renaming.h"
#include "kernel/term/traverse.h"

namespace leantwin::io::olean {
namespace {

bool have_one_type(ConstantReader& reader, const Constant& left, const Constant& right) {
  if (left.value[0] == right.value[0]) return true;
  const Signature first = reader.signature(left);
  const Signature second = reader.signature(right);
  return first.level_params == second.level_params && alpha_equal(first.type, second.type);
}

[[noreturn]] void disagree(const Constant& shown, std::string_view how) {
  shown.value.fail(fmt::format("of the public part, {}, {}", to_string(shown.name), how));
}

}  // namespace

PublicPart::PublicPart(ModuleData& module, std::span<const Constant> whole) : module_(module) {
  if (!module.has_two_parts()) return;
  for (const Constant& constant : whole) whole_.emplace(constant.name, &constant);
  for (const Constant& shown : module.constants(Part::exported)) {
    if (!whole_.contains(shown.name)) disagree(shown, "is not in the private part");
    exported_.emplace(shown.name, shown);
  }
}

bool PublicPart::exports(const Constant& constant) {
  const auto [first, end] = exported_.equal_range(constant.name);
  for (auto at = first; at != end; ++at) compare(at->second, constant);
  return first != end || !module_.has_two_parts();
}

void PublicPart::compare(const Constant& shown, const Constant& constant) {
  ConstantReader& reader = module_.reader();
  if (shown.kind == ConstantKind::axiom) {
    if (!have_one_type(reader, shown, constant)) {
      disagree(shown, "has another type in the private one");
    }
    if (is_safe(shown) && !may_be_safe_axiom(constant)) {
      disagree(shown, "is safe, but is unsafe or partial in the private one");
    }
  } else if (shown.kind != constant.kind ||
             (shown.value.ref() != constant.value.ref() &&
              !same_declaration(reader.declarations({&shown, 1}).front(),
                                reader.declarations({&constant, 1}).front()))) {
    disagree(shown, "differs from that of the private one");
  }
}

// Older versions of Lean show a partial definition as a safe axiom (S01). That does no harm for
// the compiler's `f._unsafe_rec`, since the safe `f` has the same type.
bool PublicPart::may_be_safe_axiom(const Constant& constant) {
  if (is_safe(constant)) return true;
  if (!constant.name.is_string() || constant.name.text() != "_unsafe_rec") return false;
  const auto owner = whole_.find(constant.name.prefix());
  return owner != whole_.end() && is_safe(*owner->second) &&
         have_one_type(module_.reader(), *owner->second, constant);
}

}  // namespace leantwin::io::olean
