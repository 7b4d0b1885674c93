#include "fuzz/audit/trusted_names.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <numeric>

#include "fuzz/audit/declarations.h"
#include "fuzz/support/records.h"
#include "fuzz/support/text.h"
#include "kernel/io/twin/prelude.h"
#include "kernel/term/print.h"
#include "kernel/term/traverse.h"

namespace leantwin::fuzz {
namespace {

constexpr std::size_t kShortTerm = 160;

// The built-in prelude states these just as Lean does.
constexpr std::array kStatedAsInLean{
    "False", "True", "Empty", "Not", "And",  "Or",  "Iff",     "Exists",     "Nonempty",
    "Eq",    "HEq",  "Bool",  "Nat", "List", "Acc", "propext", "Quot.sound", "Classical.choice"};

// These differ between versions of Lean, all but in their kind and type.
constexpr std::array kTypedAsInLean{"Char", "Char.ofNat", "String",    "String.ofList",
                                    "Quot", "Quot.mk",    "Quot.lift", "Quot.ind"};

// The spec shows that these meet their recurrences. Where it cannot, small numbers may tell why.
struct Arithmetic {
  std::string_view name;
  unsigned (*value)(unsigned, unsigned);
};
unsigned power(unsigned base, unsigned exponent) {
  return exponent == 0 ? 1 : base * power(base, exponent - 1);
}
constexpr auto kArithmetic = std::to_array<Arithmetic>({
    {"Nat.add", [](unsigned a, unsigned b) { return a + b; }},
    {"Nat.sub", [](unsigned a, unsigned b) { return a - std::min(a, b); }},
    {"Nat.mul", [](unsigned a, unsigned b) { return a * b; }},
    {"Nat.div", [](unsigned a, unsigned b) { return b == 0 ? 0 : a / b; }},
    {"Nat.mod", [](unsigned a, unsigned b) { return b == 0 ? a : a % b; }},
    {"Nat.gcd", [](unsigned a, unsigned b) { return std::gcd(a, b); }},
    {"Nat.pow", power},
    {"Nat.beq", [](unsigned a, unsigned b) { return a == b ? 1U : 0U; }},
    {"Nat.ble", [](unsigned a, unsigned b) { return a <= b ? 1U : 0U; }},
    {"Nat.land", [](unsigned a, unsigned b) { return a & b; }},
    {"Nat.lor", [](unsigned a, unsigned b) { return a | b; }},
    {"Nat.xor", [](unsigned a, unsigned b) { return a ^ b; }},
    {"Nat.shiftLeft", [](unsigned a, unsigned b) { return a << b; }},
    {"Nat.shiftRight", [](unsigned a, unsigned b) { return a >> b; }},
});

// Kernels look through these by name, so each must return one of its arguments.
struct Annotation {
  std::string_view name;
  std::uint32_t arity;
  std::uint32_t returned;
};
constexpr std::array<Annotation, 5> kAnnotations{{{"optParam", 2, 0},
                                                  {"autoParam", 2, 0},
                                                  {"outParam", 1, 0},
                                                  {"semiOutParam", 1, 0},
                                                  {"eagerReduce", 2, 1}}};

std::string_view spelling_of(const char* name) {
  return name;
}
std::string_view spelling_of(const auto& entry) {
  return entry.name;
}

// The entry of a table for a name, or null.
const auto* entry_for(const auto& table, Name name) {
  const auto found =
      std::ranges::find_if(table, [&](const auto& entry) { return name.is(spelling_of(entry)); });
  return found == table.end() ? nullptr : &*found;
}

// Its signatures, less recursors, with level parameters named by position.
std::vector<Signature> plain_signatures(TermStore& terms, Declaration declaration) {
  if (auto* block = std::get_if<InductiveBlock>(&declaration)) block->recursors.reset();
  std::vector<Signature> signatures;
  for (const Signature* signature : signatures_of(declaration)) {
    std::vector<Name> params;
    for (std::size_t i = 0; i < signature->level_params.size(); ++i) {
      params.push_back(terms.numbered(terms.name("u"), i));
    }
    signatures.push_back({signature->name, params,
                          instantiate_levels(terms, signature->type, signature->level_params,
                                             terms.params(params).span())});
  }
  return signatures;
}

// Each method tells how the file's declaration differs from the prelude's, or nothing.
class Differences {
 public:
  Differences(TermStore& terms, translate::SpecChecker& spec, const Declaration& own,
              const Declaration& usual)
      : terms_(terms),
        spec_(spec),
        own_(own),
        usual_(usual),
        stated_(plain_signatures(terms, own)),
        expected_(plain_signatures(terms, usual)) {}

  std::string in_type() {
    // The spec holds these records against the package itself.
    if (std::holds_alternative<QuotRecord>(own_)) return {};
    if (!same_type(stated_.front(), expected_.front())) {
      return "its type is " + to_string(stated_.front().type, {}, kShortTerm);
    }
    const bool is_block = std::holds_alternative<InductiveBlock>(own_);
    return is_block && stated_.size() != 2 ? "it is not a structure" : "";
  }

  std::string in_statement() {
    if (!std::ranges::equal(stated_, expected_, {}, &Signature::name, &Signature::name)) {
      std::vector<std::string> members;
      for (const Signature& member : std::span(stated_).subspan(1)) {
        members.push_back(to_string(member.name));
      }
      return members.empty() ? "it has no constructor" : "its constructors are " + joined(members);
    }
    for (std::size_t i = 0; i < stated_.size(); ++i) {
      if (same_type(stated_[i], expected_[i])) continue;
      return fmt::format("{} has type {}", to_string(stated_[i].name),
                         to_string(stated_[i].type, {}, kShortTerm));
    }
    const auto* definition = std::get_if<Definition>(&own_);
    if (definition == nullptr || !definition->value ||
        alpha_equal(definition->value, std::get<Definition>(usual_).value)) {
      return {};
    }
    return "its value is " + to_string(definition->value, {}, kShortTerm);
  }

  std::string in_values(const Arithmetic& arithmetic) {
    if (spec_.is_recognised(name_of(own_))) return {};
    if (std::string how = in_type(); !how.empty()) return how;
    const bool is_test = arithmetic.name == "Nat.beq" || arithmetic.name == "Nat.ble";
    for (const unsigned left : {7U, 0U, 1U, 2U, 3U, 6U, 12U}) {
      for (const unsigned right : {2U, 0U, 1U, 3U}) {
        const Expr call =
            terms_.app(terms_.constant(name_of(own_)), {terms_.nat(left), terms_.nat(right)});
        const unsigned value = arithmetic.value(left, right);
        const Expr due = is_test
                             ? terms_.constant(terms_.name(value == 1 ? "Bool.true" : "Bool.false"))
                             : terms_.nat(value);
        if (spec_.verify({Claim::Kind::def_eq, {}, call, due}).outcome() == Outcome::reject) {
          return fmt::format("{} is not {}", to_string(call), to_string(due));
        }
      }
    }
    return "the spec cannot show that it meets the equations by which kernels compute it";
  }

 private:
  // The same by syntax, or up to definitions, as `Nat → Nat` may be spelled in several ways.
  bool same_type(const Signature& own, const Signature& usual) {
    return own.level_params == usual.level_params &&
           (alpha_equal(own.type, usual.type) ||
            spec_.verify({Claim::Kind::def_eq, {own.level_params}, own.type, usual.type})
                .accepted());
  }

  TermStore& terms_;
  translate::SpecChecker& spec_;
  const Declaration& own_;
  const Declaration& usual_;
  std::vector<Signature> stated_;
  std::vector<Signature> expected_;
};

std::string difference_in_annotation(const Declaration& declaration, const Annotation& annotation) {
  Expr body = has_kind(declaration, DefinitionKind::definition)
                  ? std::get<Definition>(declaration).value
                  : Expr();
  std::uint32_t arity = 0;
  for (; body && body.is(ExprKind::lam); body = body.body()) ++arity;
  if (body && body.is(ExprKind::bvar) && arity == annotation.arity &&
      body.index() == arity - 1 - annotation.returned) {
    return {};
  }
  return fmt::format("it does not just return argument {}", annotation.returned + 1);
}

}  // namespace

TrustedNames::TrustedNames(TermStore& terms, const Document& document)
    : terms_(terms),
      document_(document),
      prelude_(io::prelude(terms)),
      prelude_index_(terms, prelude_) {}

std::vector<Exhibit> TrustedNames::unusual_at(translate::SpecChecker& spec,
                                              std::size_t position) const {
  std::vector<Exhibit> unusual;
  if (has_kind(document_.declarations[position], DefinitionKind::example)) return unusual;
  for (const FoundConstant& constant : constants_at(terms_, document_, position)) {
    std::string how = difference(spec, constant);
    if (!how.empty()) unusual.push_back({to_string(constant.spelled), std::move(how)});
  }
  return unusual;
}

std::string TrustedNames::difference(translate::SpecChecker& spec,
                                     const FoundConstant& constant) const {
  const Declaration& own = document_.declarations[constant.position];
  const Name name = constant.spelled;
  if (const Annotation* annotation = entry_for(kAnnotations, name)) {
    return difference_in_annotation(own, *annotation);
  }
  if (name.is("String.mk") && has_kind(own, DefinitionKind::axiom)) {
    return "it is an axiom, and string literals may stand for it";
  }
  const bool is_stated = entry_for(kStatedAsInLean, name) != nullptr;
  const Arithmetic* arithmetic = entry_for(kArithmetic, name);
  if (!is_stated && arithmetic == nullptr && entry_for(kTypedAsInLean, name) == nullptr) return {};

  const Declaration& usual = prelude_[prelude_index_.declaring(name).front()];
  if (constant.name != name) return "another module declares it in another way";
  if (name_of(own) != name) return "it is declared as part of " + to_string(name_of(own));
  if (kind_of(own) != kind_of(usual)) {
    return fmt::format("it is {}, and in Lean {}", with_article(kind_of(own)),
                       with_article(kind_of(usual)));
  }
  if (!is_safe(own)) return "it is unsafe or partial";
  Differences differences(terms_, spec, own, usual);
  if (arithmetic != nullptr) return differences.in_values(*arithmetic);
  return is_stated ? differences.in_statement() : differences.in_type();
}

}  // namespace leantwin::fuzz
