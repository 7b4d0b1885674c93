#include "fuzz/generators/model/recursors.h"

#include <algorithm>
#include <string>

namespace leantwin::fuzz::gen {
namespace {

constexpr std::size_t kMostMembers = 12;

template <class Items>
std::uint32_t count_of(const Items& items) {
  return static_cast<std::uint32_t>(items.size());
}

Exprs joined(Exprs front, std::span<const Expr> back) {
  front.insert(front.end(), back.begin(), back.end());
  return front;
}

// A field of type `∀ arguments, member indices`.
struct RecursiveField {
  Expr applied;  // to the arguments
  Exprs arguments;
  std::size_t member;
  Exprs indices;
};

struct Variant {
  Name constructor{};
  Exprs fields{};
  Exprs indices{};
  std::vector<RecursiveField> recursive{};
};

// A type of the block, or a container that it nests in, at its parameters.
struct Member {
  Expr head{};
  Exprs params{};
  std::vector<Name> constructors{};
  std::vector<Variant> variants{};
  Exprs indices{};
  Expr major{};
  Name recursor{};
};

class BlockLearner {
 public:
  BlockLearner(Model& model, InductiveBlock block)
      : model_(model), terms_(model.terms), block_(std::move(block)) {}

  InductiveBlock run(Elimination elimination) {
    read_headers();
    for (std::size_t i = 0; i < members_.size(); ++i) read_constructors(i);
    for (Member& member : members_) {
      for (Variant& variant : member.variants) find_recursive_fields(variant);
    }
    large_ = elimination == Elimination::forced_large || eliminates_large();
    make_premises();
    block_.recursors.emplace();
    std::size_t first_minor = 0;
    for (std::size_t i = 0; i < members_.size(); ++i) {
      block_.recursors->push_back(make_recursor(i, first_minor));
      if (i < names_.size()) record_type(i, first_minor);
      first_minor += members_[i].variants.size();
    }
    for (const Recursor& recursor : *block_.recursors) {
      model_.add({.signature = recursor.signature,
                  .role = Role::recursor,
                  .family = model_.at(names_.front()).family,
                  .recursor = model_.keep(recursor)});
    }
    return std::move(block_);
  }

 private:
  void read_headers() {
    if (block_.types.empty()) throw Abandon{};
    const InductiveType& first = block_.types.front();
    Telescope header = model_.telescope(first.signature.type);
    if (!header.body.is(ExprKind::sort) || header.locals.size() < first.num_params) throw Abandon{};
    level_ = header.body.level();
    header.locals.resize(first.num_params);
    params_ = std::move(header.locals);
    const Levels levels = terms_.params(first.signature.level_params);
    for (const InductiveType& type : block_.types) {
      const Name name = type.signature.name;
      names_.push_back(name);
      model_.add(Constant{.signature = type.signature});
      members_.push_back({.head = terms_.constant(name, levels),
                          .params = params_,
                          .constructors = type.constructors,
                          .recursor = terms_.name(name, "rec")});
    }
    for (const Constructor& each : block_.constructors) {
      model_.add(Constant{.signature = each.signature});
    }
  }

  void read_constructors(std::size_t index) {
    Member& member = members_[index];
    const Expr former = terms_.app(member.head, member.params);
    member.indices = model_.telescope(model_.infer(former)).locals;
    member.major = model_.local(terms_.app(former, member.indices), {}, terms_.name("t"));
    for (const Name name : member.constructors) {
      const Expr general =
          index < names_.size()
              ? model_.infer(terms_.constant(name, member.head.levels()))
              : type_as_lean_spells_it(terms_, model_.at(name).signature, member.head.levels());
      const Expr type = model_.result_type(general, member.params);
      find_containers(type);
      // Lean looks for the block in the constructor's parameters too.
      Expr written = model_.at(name).signature.type;
      for (std::size_t i = 0; i < member.params.size() && written.is(ExprKind::pi); ++i) {
        note_occurrence(written.domain());
        written = written.body();
      }
      const auto [fields, result] = model_.binders(type);
      for (const Expr field : fields) note_occurrence(model_.entry(field).type);
      member.variants.push_back({name, fields, indices_of(spine_of(result), member)});
    }
  }

  void note_occurrence(Expr domain) {
    const bool recursive = mentions_constant(domain, names_);
    is_recursive_ |= recursive;
    is_reflexive_ |= recursive && domain.is(ExprKind::pi);
  }

  static Exprs indices_of(const Spine& type, const Member& member) {
    if (type.args.size() < member.params.size()) throw Abandon{};
    return {type.args.begin() + count_of(member.params), type.args.end()};
  }

  [[nodiscard]] std::optional<std::size_t> member_of(const Spine& type) const {
    for (std::size_t i = 0; i < members_.size(); ++i) {
      const Member& member = members_[i];
      if (alpha_equal(type.head, member.head) && type.args.size() >= member.params.size() &&
          std::equal(member.params.begin(), member.params.end(), type.args.begin(), alpha_equal)) {
        return i;
      }
    }
    return std::nullopt;
  }

  // Outermost first and from left to right, which fixes the order of the motives.
  void find_containers(Expr type) {
    for_each_node(std::span(&type, 1), [&](Expr term) {
      const Constant* head = term.is(ExprKind::app) ? model_.head_constant(term) : nullptr;
      if (head == nullptr || head->role != Role::type) return true;
      Spine spine = spine_of(term);
      if (spine.args.size() < head->family->num_params) return true;
      spine.args.resize(head->family->num_params);
      const auto nests = [&](Expr param) { return mentions_constant(param, names_); };
      if (std::none_of(spine.args.begin(), spine.args.end(), nests)) return true;
      if (!member_of(spine)) add_container(*head->family, spine);
      return false;
    });
  }

  void add_container(const Family& family, const Spine& occurrence) {
    for (const Name name : family.mutual) {
      if (members_.size() == kMostMembers) throw Abandon{};
      const std::string suffix = "rec_" + std::to_string(members_.size() - names_.size() + 1);
      members_.push_back({.head = terms_.constant(name, occurrence.head.levels()),
                          .params = occurrence.args,
                          .constructors = model_.at(name).family->constructors,
                          .recursor = terms_.name(names_.front(), suffix)});
    }
  }

  void find_recursive_fields(Variant& variant) {
    if (!is_recursive_) return;
    for (const Expr field : variant.fields) {
      const Expr domain = model_.entry(field).type;
      if (!mentions_constant(domain, names_)) continue;
      Telescope type = model_.telescope(domain);
      const Spine result = spine_of(type.body);
      if (const std::optional<std::size_t> member = member_of(result)) {
        const Expr applied = terms_.app(field, type.locals);
        variant.recursive.push_back(
            {applied, std::move(type.locals), *member, indices_of(result, members_[*member])});
      }
    }
  }

  bool eliminates_large() {
    if (never_zero(level_)) return true;
    const std::vector<Variant>& variants = members_.front().variants;
    if (members_.size() > 1 || variants.size() > 1) return false;
    if (variants.empty()) return true;
    const Variant& only = variants.front();
    return std::all_of(only.fields.begin(), only.fields.end(), [&](Expr field) {
      return std::count(only.indices.begin(), only.indices.end(), field) > 0 ||
             model_.is_proof(field);
    });
  }

  [[nodiscard]] bool has_k() const {
    const std::vector<Variant>& variants = members_.front().variants;
    return members_.size() == 1 && variants.size() == 1 && variants.front().fields.empty() &&
           always_zero(level_);
  }

  Level motive_level() {
    recursor_levels_ = block_.types.front().signature.level_params;
    if (!large_) return {};
    Name name = terms_.name("u");
    for (int i = 1; std::count(recursor_levels_.begin(), recursor_levels_.end(), name) > 0; ++i) {
      name = terms_.name("u_" + std::to_string(i));
    }
    recursor_levels_.insert(recursor_levels_.begin(), name);
    return terms_.param(name);
  }

  Expr motive_at(std::size_t member, std::span<const Expr> indices, Expr major) {
    return terms_.app(terms_.app(motives_[member], indices), major);
  }

  void make_premises() {
    const Expr sort = terms_.sort(motive_level());
    for (const Member& member : members_) {
      const Expr type = model_.pi(joined(member.indices, std::span(&member.major, 1)), sort);
      motives_.push_back(model_.local(type, {}, terms_.name("motive")));
    }
    for (std::size_t i = 0; i < members_.size(); ++i) {
      for (const Variant& variant : members_[i].variants) {
        minors_.push_back(model_.local(minor_type(i, variant), {}, terms_.name("minor")));
      }
    }
    premises_ = joined(joined(params_, motives_), minors_);
  }

  Expr minor_type(std::size_t index, const Variant& variant) {
    const Member& member = members_[index];
    const Expr constructor = terms_.constant(variant.constructor, member.head.levels());
    const Expr value = terms_.app(terms_.app(constructor, member.params), variant.fields);
    Exprs bound = variant.fields;
    for (const RecursiveField& field : variant.recursive) {
      const Expr claim = motive_at(field.member, field.indices, field.applied);
      bound.push_back(model_.local(model_.pi(field.arguments, claim), {}, terms_.name("ih")));
    }
    return model_.pi(bound, motive_at(index, variant.indices, value));
  }

  RecursorRule make_rule(const Variant& variant, Expr minor) {
    Expr body = terms_.app(minor, variant.fields);
    for (const RecursiveField& field : variant.recursive) {
      const Expr recursor =
          terms_.constant(members_[field.member].recursor, terms_.params(recursor_levels_));
      const Expr call = terms_.app(terms_.app(recursor, premises_), field.indices);
      body = terms_.app(body, model_.lam(field.arguments, terms_.app(call, field.applied)));
    }
    return {variant.constructor, count_of(variant.fields),
            model_.lam(joined(premises_, variant.fields), body)};
  }

  Recursor make_recursor(std::size_t index, std::size_t first_minor) {
    const Member& member = members_[index];
    const Exprs bound = joined(joined(premises_, member.indices), std::span(&member.major, 1));
    const Expr type = model_.pi(bound, motive_at(index, member.indices, member.major));
    Recursor recursor{.signature = {member.recursor, recursor_levels_, type},
                      .all = names_,
                      .num_params = count_of(params_),
                      .num_indices = count_of(member.indices),
                      .num_motives = count_of(motives_),
                      .num_minors = count_of(minors_),
                      .k = has_k()};
    for (const Variant& variant : member.variants) {
      recursor.rules.push_back(make_rule(variant, minors_[first_minor++]));
    }
    return recursor;
  }

  void record_type(std::size_t index, std::size_t first_minor) {
    InductiveType& type = block_.types[index];
    type.all = names_;
    type.num_indices = count_of(members_[index].indices);
    type.num_nested = count_of(members_) - count_of(names_);
    type.is_recursive = is_recursive_;
    type.is_reflexive = is_reflexive_;
    const Family* family = model_.keep(Family{.signature = type.signature,
                                              .num_params = params_.size(),
                                              .num_indices = members_[index].indices.size(),
                                              .level = level_,
                                              .constructors = type.constructors,
                                              .mutual = names_,
                                              .first_minor = first_minor,
                                              .is_recursive = is_recursive_,
                                              .eliminates_large = large_,
                                              .has_k = has_k()});
    model_.add({.signature = type.signature, .role = Role::type, .family = family});
    for (Constructor& constructor : block_.constructors) record_constructor(constructor, index);
  }

  void record_constructor(Constructor& constructor, std::size_t owner) {
    const std::vector<Variant>& variants = members_[owner].variants;
    for (std::uint32_t i = 0; i < variants.size(); ++i) {
      if (variants[i].constructor != constructor.signature.name) continue;
      constructor.owner = names_[owner];
      constructor.index = i;
      constructor.num_params = count_of(params_);
      constructor.num_fields = count_of(variants[i].fields);
      model_.add({.signature = constructor.signature,
                  .role = Role::constructor,
                  .family = model_.at(names_[owner]).family,
                  .num_fields = variants[i].fields.size()});
    }
  }

  Model& model_;
  TermStore& terms_;
  InductiveBlock block_;
  std::vector<Name> names_;
  std::vector<Name> recursor_levels_;
  Level level_;
  std::deque<Member> members_;
  Exprs params_;
  Exprs motives_;
  Exprs minors_;
  Exprs premises_;
  bool is_recursive_ = false;
  bool is_reflexive_ = false;
  bool large_ = false;
};

}  // namespace

InductiveBlock learn_block(Model& model, InductiveBlock block, Elimination elimination) {
  return BlockLearner(model, std::move(block)).run(elimination);
}

void learn(Model& model, const Declaration& declaration) {
  if (const auto* definition = std::get_if<Definition>(&declaration)) {
    model.add(*definition);
  } else if (const auto* record = std::get_if<QuotRecord>(&declaration)) {
    model.add(Constant{.signature = record->signature});
  } else {
    learn_block(model, std::get<InductiveBlock>(declaration));
  }
}

bool mentions_constant(Expr term, std::span<const Name> names) {
  bool found = false;
  for_each_node(std::span(&term, 1), [&](Expr part) {
    found |= part.is(ExprKind::constant) && std::count(names.begin(), names.end(), part.name()) > 0;
    return !found;
  });
  return found;
}

}  // namespace leantwin::fuzz::gen
