#include "fuzz/generators/syntax/edits.h"

#include <algorithm>

#include "fuzz/generators/syntax/spellings.h"
#include "fuzz/support/records.h"
#include "kernel/term/numeral.h"
#include "kernel/term/traverse.h"

namespace leantwin::fuzz::gen {
namespace {

constexpr std::uint32_t kinds(std::initializer_list<ExprKind> list) {
  std::uint32_t bits = 0;
  for (const ExprKind kind : list) bits |= 1U << static_cast<unsigned>(kind);
  return bits;
}

constexpr std::uint32_t kAnyKind = ~0U;

std::uint32_t field_edge(Entropy& entropy) {
  return 1U << entropy.pick({6U, 8U, 14U, 16U, 16U, 20U, 20U, 24U, 24U, 31U});
}

// `node`, inside a redex that drops `payload`, which should be a `Type`.
Expr beside(Editor& editor, Expr node, Expr payload) {
  TermStore& terms = editor.terms;
  const Name name = terms.name("x");
  const Expr type = terms.sort(terms.succ(Level()));
  const Expr body = lift(terms, node, 1);
  if (editor.entropy.one_in(2)) return terms.let(name, type, payload, body);
  return terms.app(terms.lam(name, type, body), payload);
}

Expr planted(Editor& editor, Expr node, Expr payload) {
  return editor.entropy.one_in(2) ? payload : beside(editor, node, payload);
}

template <class Change>
Expr with_level_changed(Editor& editor, Expr node, Change change) {
  if (node.is(ExprKind::sort)) return editor.terms.sort(change(node.level()));
  std::vector<Level> levels(node.levels().begin(), node.levels().end());
  if (levels.empty()) return beside(editor, node, editor.terms.sort(change(Level())));
  Level& chosen = levels[editor.entropy.below(levels.size())];
  chosen = change(chosen);
  return editor.terms.constant(node.name(), editor.terms.levels(levels));
}

// The term keeps its type, though it mentions `atom`: in a level that it does not affect, or in a
// sort that is dropped.
Expr with_idle_level(Editor& editor, Expr node, Level atom) {
  TermStore& terms = editor.terms;
  if (editor.entropy.one_in(2)) {
    const Level other = level_number(terms, editor.entropy.below(2));
    const Level level = editor.entropy.pick({atom, terms.succ(atom), terms.max(other, atom),
                                             terms.max(atom, other), terms.imax(other, atom)});
    const Expr sort = terms.sort(level);
    return terms.let(terms.name("x"), terms.sort(terms.succ(level)), sort, node);
  }
  return with_level_changed(editor, node, [&](Level level) {
    const Level zero = terms.imax(editor.entropy.one_in(3) ? terms.succ(atom) : atom, Level());
    return editor.entropy.pick(
        {terms.max(level, zero), terms.max(zero, level), terms.imax(zero, level)});
  });
}

Expr loose_index(Editor& editor, Expr node, std::uint32_t binders) {
  const auto beyond = static_cast<std::uint32_t>(editor.entropy.pick({0, 0, 0, 1, 64}));
  return planted(editor, node, editor.terms.bvar(binders + beyond));
}

Expr wrapped_index(Editor& editor, Expr node, std::uint32_t /*binders*/) {
  Entropy& entropy = editor.entropy;
  const std::uint32_t edge = field_edge(entropy);
  if (node.is(ExprKind::bvar) && entropy.one_in(2)) return editor.terms.bvar(node.index() + edge);
  const std::uint32_t index = entropy.pick({edge - 2, edge - 1, edge - 1, edge, UINT32_MAX});
  return planted(editor, node, editor.terms.bvar(index));
}

Expr free_name(Editor& editor, Expr node, std::uint32_t /*binders*/) {
  TermStore& terms = editor.terms;
  const Name prefix =
      editor.entropy.pick({terms.name("_kernel_fresh"), terms.name("_uniq"), Name()});
  const Name name = terms.numbered(prefix, editor.entropy.below(3));
  return planted(editor, node, terms.fvar(editor.entropy.one_in(4) ? terms.name("x") : name));
}

Expr term_hole(Editor& editor, Expr node, std::uint32_t /*binders*/) {
  return planted(editor, node, editor.terms.mvar(editor.terms.name("m")));
}

Expr level_hole(Editor& editor, Expr node, std::uint32_t /*binders*/) {
  return with_idle_level(editor, node, editor.terms.level_mvar(editor.terms.name("u")));
}

Expr foreign_level(Editor& editor, Expr node, std::uint32_t /*binders*/) {
  return with_idle_level(editor, node, editor.terms.param(editor.terms.name("undeclared")));
}

Expr miscounted_levels(Editor& editor, Expr node, std::uint32_t /*binders*/) {
  std::vector<Level> levels(node.levels().begin(), node.levels().end());
  if (levels.empty() || editor.entropy.one_in(2)) {
    levels.emplace_back();
  } else {
    levels.pop_back();
  }
  return editor.terms.constant(node.name(), editor.terms.levels(levels));
}

Expr missing_constant(Editor& editor, Expr node, std::uint32_t /*binders*/) {
  return planted(editor, node, editor.terms.constant(editor.terms.name("undeclared")));
}

Expr other_field(Editor& editor, Expr node, std::uint32_t /*binders*/) {
  return editor.terms.proj(node.name(), near_count(editor.entropy, node.index()), node.subject());
}

Expr other_structure(Editor& editor, Expr node, std::uint32_t /*binders*/) {
  const Name name =
      editor.terms.name(editor.entropy.pick({"PProd", "Prod", "And", "Nat", "id", "undeclared"}));
  return editor.terms.proj(name, node.index(), node.subject());
}

Expr other_binder(Editor& editor, Expr node, std::uint32_t /*binders*/) {
  return editor.terms.binder(node.is(ExprKind::lam) ? ExprKind::pi : ExprKind::lam, node.name(),
                             node.domain(), node.body(), node.binder_info());
}

Expr other_index(Editor& editor, Expr /*node*/, std::uint32_t binders) {
  const std::size_t reach = editor.entropy.one_in(2) ? std::min(binders, 3U) : binders;
  return editor.terms.bvar(
      static_cast<std::uint32_t>(editor.entropy.below(std::max<std::size_t>(reach, 1))));
}

Expr closed_junk(Editor& editor, Expr node, std::uint32_t /*binders*/) {
  TermStore& terms = editor.terms;
  const Name name = terms.name("x");
  const Expr prop = terms.sort(Level());
  const Expr function = terms.lam(name, prop, prop);
  return beside(editor, node,
                editor.entropy.pick({terms.app(function, prop), terms.let(name, prop, prop, prop),
                                     terms.pi(name, function, prop), function}));
}

Expr other_level(Editor& editor, Expr node, std::uint32_t /*binders*/) {
  return with_level_changed(
      editor, node, [&](Level level) { return nudged(editor.terms, editor.entropy, level); });
}

Expr other_number(Editor& editor, Expr node, std::uint32_t /*binders*/) {
  const mpz_class step = mpz_class(1) << editor.entropy.pick({0U, 0U, 1U, 32U, 64U});
  return nat_literal(editor.terms, nat_value(node) ^ step);
}

Expr spliced(Editor& editor, Expr node, std::uint32_t /*binders*/) {
  return editor.donation(node);
}

// Another head, for the same levels and arguments.
Expr other_constant(Editor& editor, Expr node, std::uint32_t /*binders*/) {
  const Expr head = head_of(editor.donation(node));
  if (!head.is(ExprKind::constant)) return head;
  return head.levels().size() == node.levels().size()
             ? editor.terms.constant(head.name(), node.levels())
             : head;
}

Expr other_arguments(Editor& editor, Expr node, std::uint32_t /*binders*/) {
  Spine spine = spine_of(node);
  const std::size_t one = editor.entropy.below(spine.args.size());
  const std::size_t other = editor.entropy.below(spine.args.size());
  if (one == other)
    return editor.entropy.pick({node.fn(), node.arg(), editor.terms.app(node, node.arg())});
  if (editor.entropy.one_in(2)) {
    spine.args[one] = spine.args[other];
  } else {
    std::swap(spine.args[one], spine.args[other]);
  }
  return editor.terms.app(spine.head, spine.args);
}

Expr other_binders(Editor& editor, Expr node, std::uint32_t /*binders*/) {
  TermStore& terms = editor.terms;
  if (editor.entropy.one_in(2)) {
    const Expr value = node.is(ExprKind::let) ? node.let_value() : editor.donation(node);
    return instantiate(terms, node.body(), std::span(&value, 1));
  }
  const ExprKind kind = node.is(ExprKind::let) ? ExprKind::lam : node.kind();
  return terms.binder(kind, node.name(), editor.donation(node), lift(terms, node, 1),
                      BinderInfo::plain);
}

struct NodeEdit {
  Fault fault;
  std::size_t weight;
  std::uint32_t kinds;
  Expr (*make)(Editor&, Expr node, std::uint32_t binders);
};

constexpr NodeEdit kNodeEdits[] = {
    {Fault::loose_variable, 1, kAnyKind, loose_index},
    {Fault::edge_index, 1, kAnyKind, wrapped_index},
    {Fault::edge_index, 1, kinds({ExprKind::bvar}), wrapped_index},
    {Fault::free_variable, 1, kAnyKind, free_name},
    {Fault::metavariable, 1, kAnyKind, term_hole},
    {Fault::metavariable, 1, kinds({ExprKind::sort, ExprKind::constant}), level_hole},
    {Fault::undeclared_level, 1, kinds({ExprKind::sort, ExprKind::constant}), foreign_level},
    {Fault::level_count, 1, kinds({ExprKind::constant}), miscounted_levels},
    {Fault::unknown_constant, 1, kAnyKind, missing_constant},
    {Fault::projection_index, 1, kinds({ExprKind::proj}), other_field},
    {Fault::projection_name, 1, kinds({ExprKind::proj}), other_structure},
    {Fault::hidden_junk, 1, kAnyKind, closed_junk},
    {Fault::mutation, 1, kinds({ExprKind::lam, ExprKind::pi}), other_binder},
    {Fault::mutation, 4, kinds({ExprKind::bvar}), other_index},
    {Fault::mutation, 3, kinds({ExprKind::sort, ExprKind::constant}), other_level},
    {Fault::mutation, 2, kinds({ExprKind::nat}), other_number},
    {Fault::mutation, 3, kAnyKind, spliced},
    {Fault::mutation, 2, kinds({ExprKind::constant}), other_constant},
    {Fault::mutation, 3, kinds({ExprKind::app}), other_arguments},
    {Fault::mutation, 1, kinds({ExprKind::lam, ExprKind::pi, ExprKind::let}), other_binders},
    {Fault::mutation, 1, kinds({ExprKind::proj}), other_field},
};

std::vector<Expr> nodes_of(std::span<const Expr> roots, std::uint32_t wanted) {
  std::vector<Expr> nodes;
  for_each_node(roots, [&](Expr node) {
    if ((kinds({node.kind()}) & wanted) != 0) nodes.push_back(node);
    return true;
  });
  return nodes;
}

}  // namespace

std::uint32_t near_count(Entropy& entropy, std::uint32_t count) {
  if (entropy.percent(65)) return count > 0 && entropy.one_in(2) ? count - 1 : count + 1;
  const std::uint32_t other = entropy.one_in(3)
                                  ? UINT32_MAX - static_cast<std::uint32_t>(entropy.below(3))
                                  : count + field_edge(entropy);
  return other == count ? 0 : other;
}

bool Editor::edit_terms(std::span<Expr* const> slots, Fault fault) {
  const auto weight = [&](const NodeEdit& edit) { return edit.fault == fault ? edit.weight : 0; };
  if (slots.empty() || std::none_of(std::begin(kNodeEdits), std::end(kNodeEdits), weight))
    return false;
  for (int tries = 0; tries < 4; ++tries) {
    const NodeEdit& edit = entropy.weighted(kNodeEdits, weight);
    Expr& slot = *entropy.pick(slots);
    const std::vector<Expr> nodes = nodes_of(std::span(&slot, 1), edit.kinds);
    if (nodes.empty()) continue;
    const Expr chosen = entropy.pick(nodes);
    Expr replacement;
    std::uint32_t depth = 0;
    // Every occurrence at the depth of the first: the type and the value may then stay in step.
    const auto rewrite = [&](Expr node, std::uint32_t binders) {
      if (node != chosen) return Expr();
      if (!replacement) {
        replacement = edit.make(*this, node, binders);
        depth = binders;
      }
      return binders == depth ? replacement : node;
    };
    slot = replace(terms, slot, rewrite);
    if (entropy.one_in(2)) {
      for (Expr* other : slots) *other = other == &slot ? slot : replace(terms, *other, rewrite);
    }
    return true;
  }
  return false;
}

bool Editor::edit_terms(Declaration& declaration, Fault fault) {
  return edit_terms(term_slots(declaration), fault);
}

Expr Editor::donation(Expr fallback) {
  return entropy.pick(
      nodes_of(donors_.empty() ? std::span(&fallback, 1) : std::span(donors_), kAnyKind));
}

}  // namespace leantwin::fuzz::gen
