#include "fuzz/audit/declarations.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "fuzz/support/name_search.h"
#include "fuzz/support/records.h"
#include "fuzz/support/text.h"

namespace leantwin::fuzz {

bool has_kind(const Declaration& declaration, DefinitionKind kind) {
  const auto* definition = std::get_if<Definition>(&declaration);
  return definition != nullptr && definition->kind == kind;
}

std::string_view kind_of(const Declaration& declaration) {
  constexpr std::array<std::string_view, 5> kKinds{"axiom", "definition", "theorem",
                                                   "opaque constant", "example"};
  if (const auto* definition = std::get_if<Definition>(&declaration)) {
    return kKinds.at(static_cast<std::size_t>(definition->kind));
  }
  return std::holds_alternative<QuotRecord>(declaration) ? "quotient record" : "inductive type";
}

std::string with_article(std::string_view noun) {
  return fmt::format("{} {}", noun.find_first_of("aeiou") == 0 ? "an" : "a", noun);
}

Signature signature_of(Declaration declaration, Name name) {
  for (const Signature* signature : signatures_of(declaration)) {
    if (signature->name == name) return *signature;
  }
  return {name, {}, {}};
}

bool looks_generated(TermStore& terms, Name name, std::span<const Declaration> declarations,
                     const DependencyIndex& index) {
  constexpr auto kOfBlocks = std::to_array<std::string_view>(
      {"casesOn", "recOn", "brecOn", "below", "noConfusion", "noConfusionType", "inj", "injEq",
       "sizeOf_spec", "ctorIdx", "ofNat_ctorIdx", "ctorElim", "ctorElimType", "congr_simp"});
  constexpr auto kOfDefinitions =
      std::to_array<std::string_view>({"eq_def", "eq_unfold", "congr_simp", "induct",
                                       "induct_unfolding", "fun_cases", "fun_cases_unfolding"});
  for (; name.is_string() && !name.prefix().is_anonymous(); name = name.prefix()) {
    const std::string_view text = name.text();
    const auto is_numbered = [&](std::string_view start) {
      return text.starts_with(start) &&
             text.find_first_not_of("0123456789_", start.size()) == std::string_view::npos;
    };
    if (text.starts_with('_') || is_numbered("match_") || is_numbered("proof_")) return true;
    std::span<const std::size_t> owners = index.declaring(name.prefix());
    if (owners.empty()) owners = index.declaring(without_private_prefix(terms, name.prefix()));
    if (owners.empty()) continue;
    if (std::holds_alternative<InductiveBlock>(declarations[owners.front()])
            ? std::ranges::count(kOfBlocks, text) > 0 || is_numbered("below_") ||
                  is_numbered("brecOn_")
            : std::ranges::count(kOfDefinitions, text) > 0 || is_numbered("eq_")) {
      return true;
    }
  }
  return name.is_string() && name.text().starts_with("_aux");
}

std::string shortened_path(std::vector<std::string> path) {
  constexpr std::size_t kStepsShown = 12;
  if (path.size() > kStepsShown) {
    const std::size_t cut = path.size() - kStepsShown;
    const auto middle = path.begin() + kStepsShown / 2;
    *middle = fmt::format("({} more)", cut + 1);
    path.erase(middle + 1, middle + 1 + std::ptrdiff_t(cut));
  }
  return joined(path, " > ");
}

}  // namespace leantwin::fuzz
