#include "fuzz/audit/trusted_names.h"

#include <fmt/core.h>

#include <array>

#include "fuzz/support/records.h"
#include "fuzz/support/selection.h"
#include "fuzz/support/text.h"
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

// These are held against the prelude's on small numbers.
constexpr std::array kArithmetic{"Nat.add", "Nat.sub", "Nat.mul",       "Nat.div",       "Nat.mod",
                                 "Nat.gcd", "Nat.pow", "Nat.beq",       "Nat.ble",       "Nat.land",
                                 "Nat.lor", "Nat.xor", "Nat.shiftLeft", "Nat.shiftRight"};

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

std::string_view kind_of(const Declaration& declaration) {
  constexpr std::array<std::string_view, 5> kKinds{"an axiom", "a definition", "a theorem",
                                                   "an opaque constant", "an example"};
  if (const auto* definition = std::get_if<Definition>(&declaration)) {
    return kKinds.at(static_cast<std::size_t>(definition->kind));
  }
  return std::holds_alternative<QuotRecord>(declaration) ? "a quotient record"
                                                         : "an inductive type";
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

class TrustedNames {
 public:
  TrustedNames(TermStore& terms, kernel::Kernel& kernel, std::span<const Declaration> declarations,
               std::span<const Declaration> prelude)
      : terms_(terms),
        kernel_(kernel),
        reference_(terms),
        declarations_(declarations),
        prelude_(prelude),
        index_(terms, declarations),
        prelude_index_(terms, prelude) {
    for (const Declaration& declaration : prelude) reference_.assume(declaration);
  }

  std::vector<Exhibit> run() && {
    for (const char* name : kStatedAsInLean) examine(name, &TrustedNames::in_statement);
    for (const char* name : kTypedAsInLean) examine(name, &TrustedNames::in_type);
    for (const char* name : kArithmetic) examine(name, &TrustedNames::in_values);
    for (const Annotation& annotation : kAnnotations) examine(annotation);
    return std::move(unusual_);
  }

 private:
  // How the file's declaration differs from the prelude's, or nothing.
  using Difference = std::string (TrustedNames::*)(const Declaration&, const Declaration&);

  void examine(const char* spelled, Difference difference) {
    const Name name = terms_.name(spelled);
    const std::span<const std::size_t> positions = index_.declaring(name);
    if (positions.empty()) return;
    const Declaration& own = declarations_[positions.front()];
    const Declaration& usual = prelude_[prelude_index_.declaring(name).front()];
    std::string how;
    if (positions.size() > 1) {
      how = fmt::format("it is declared {} times", positions.size());
    } else if (name_of(own) != name) {
      how = "it is declared as part of " + to_string(name_of(own));
    } else if (kind_of(own) != kind_of(usual)) {
      how = fmt::format("it is {}, and in Lean {}", kind_of(own), kind_of(usual));
    } else if (!is_safe(own)) {
      how = "it is unsafe or partial";
    } else {
      how = (this->*difference)(own, usual);
    }
    if (!how.empty()) unusual_.push_back({spelled, std::move(how)});
  }

  void examine(const Annotation& annotation) {
    for (const std::size_t position : index_.declaring(terms_.name(annotation.name))) {
      const auto* definition = std::get_if<Definition>(&declarations_[position]);
      Expr body = definition != nullptr ? definition->value : Expr();
      std::uint32_t arity = 0;
      for (; body && body.is(ExprKind::lam); body = body.body()) ++arity;
      if (body && body.is(ExprKind::bvar) && arity == annotation.arity &&
          body.index() == arity - 1 - annotation.returned) {
        continue;
      }
      unusual_.push_back(
          {std::string(annotation.name),
           fmt::format("it does not just return argument {}", annotation.returned + 1)});
    }
  }

  // The same by syntax, or up to definitions, as `Nat → Nat` may be spelled in several ways.
  bool same_type(const Signature& own, const Signature& usual) {
    if (own.level_params != usual.level_params) return false;
    try {
      return alpha_equal(own.type, usual.type) ||
             kernel_.is_def_eq(own.type, usual.type, {own.level_params});
    } catch (const kernel::QueryError&) {
      return false;
    }
  }

  std::string in_type(const Declaration& own, const Declaration& usual) {
    // The checkers hold these records against the package themselves.
    if (std::holds_alternative<QuotRecord>(own)) return {};
    const std::vector<Signature> signatures = plain_signatures(terms_, own);
    if (!same_type(signatures.front(), plain_signatures(terms_, usual).front())) {
      return "its type is " + to_string(signatures.front().type, {}, kShortTerm);
    }
    const bool is_block = std::holds_alternative<InductiveBlock>(own);
    return is_block && signatures.size() != 2 ? "it is not a structure" : "";
  }

  std::string in_statement(const Declaration& own, const Declaration& usual) {
    const std::vector<Signature> stated = plain_signatures(terms_, own);
    const std::vector<Signature> expected = plain_signatures(terms_, usual);
    std::vector<std::string> members;
    bool has_same_members = stated.size() == expected.size();
    for (std::size_t i = 1; i < stated.size(); ++i) {
      members.push_back(to_string(stated[i].name));
      has_same_members = has_same_members && stated[i].name == expected[i].name;
    }
    if (!has_same_members) {
      return members.empty() ? "it has no constructor" : "its constructors are " + joined(members);
    }
    for (std::size_t i = 0; i < stated.size(); ++i) {
      if (same_type(stated[i], expected[i])) continue;
      return fmt::format("{} has type {}", to_string(stated[i].name),
                         to_string(stated[i].type, {}, kShortTerm));
    }
    const auto* definition = std::get_if<Definition>(&own);
    if (definition == nullptr || !definition->value ||
        alpha_equal(definition->value, std::get<Definition>(usual).value)) {
      return {};
    }
    return "its value is " + to_string(definition->value, {}, kShortTerm);
  }

  // Our kernel accelerates only what it has verified, so it shows what the definition computes.
  std::string in_values(const Declaration& own, const Declaration& usual) {
    if (std::string how = in_type(own, usual); !how.empty()) return how;
    for (const std::uint64_t left : {7U, 0U, 1U, 2U, 3U, 6U, 12U}) {
      for (const std::uint64_t right : {2U, 0U, 1U, 3U}) {
        const Expr call =
            terms_.app(terms_.constant(name_of(own)), {terms_.nat(left), terms_.nat(right)});
        const Expr expected = reference_.whnf(call);
        try {
          if (kernel_.is_def_eq(call, expected)) continue;
        } catch (const kernel::QueryError&) {
          return "it cannot be evaluated at " + to_string(call);
        }
        return fmt::format("{} is not {}", to_string(call), to_string(expected));
      }
    }
    return {};
  }

  TermStore& terms_;
  kernel::Kernel& kernel_;
  kernel::Kernel reference_;
  std::span<const Declaration> declarations_;
  std::span<const Declaration> prelude_;
  DependencyIndex index_;
  DependencyIndex prelude_index_;
  std::vector<Exhibit> unusual_;
};

}  // namespace

std::vector<Exhibit> unusual_definitions(TermStore& terms, kernel::Kernel& kernel,
                                         std::span<const Declaration> declarations,
                                         std::span<const Declaration> prelude) {
  return TrustedNames(terms, kernel, declarations, prelude).run();
}

}  // namespace leantwin::fuzz
