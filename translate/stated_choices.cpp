#include "translate/stated_choices.h"

#include <algorithm>
#include <map>

#include "translate/shapes.h"

namespace leantwin::translate {
namespace {

// Reads the members off the motives of a recursor's type, and the targets off its hypotheses. The
// model of a member is the first declared one that is like it.
class StatedNesting {
 public:
  StatedNesting(const Workspace& workspace, const spec::Nesting& nesting,
                const spec::Block& declared, const Recursor& stated)
      : env_(workspace.theory.env()),
        terms_(env_.terms()),
        nesting_(nesting),
        declared_(declared),
        num_params_(spec::count(declared.params)),
        num_motives_(stated.num_motives) {
    const Signature& signature = stated.signature;
    const spec::VExpr type = Translator(workspace, signature.level_params, Reading::by_syntax)
                                 .term("recursor type", signature.type);
    binders_ = spec::peel(terms_, spec::Kind::forall, type).domains;
    const bool is_large = signature.level_params.size() > declared.uvars;
    const spec::VLevels own = spec::parameters(terms_, declared.uvars, is_large ? 1 : 0);
    for (const spec::Member& member : declared.members)
      heads_.push_back(respelled(terms_.instantiate_levels(member.head, own)));
  }

  std::optional<spec::Nesting> read() && {
    if (binders_.size() < std::size_t{num_params_} + num_motives_ || !read_members()) return {};
    std::uint32_t minor = num_params_ + num_motives_;
    for (std::uint32_t member = 0; member < num_motives_; ++member) {
      const std::vector<spec::Case>& cases = declared_.members[models_[member]].cases;
      for (std::uint32_t i = 0; i < cases.size(); ++i, ++minor) {
        if (minor >= binders_.size()) return {};
        read_hypotheses({member, i}, spec::count(cases[i].result.binders), minor);
      }
    }
    if (!has_site_for_each_copy()) return {};
    return std::move(result_);
  }

 private:
  // With one spelling for all levels that are equal.
  spec::VExpr respelled(spec::VExpr term) {
    return map_levels(terms_, term, [&](spec::VLevel level) {
      for (const spec::VLevel met : levels_)
        if (env_.order().equal(met, level)) return met;
      return levels_.emplace_back(level);
    });
  }

  [[nodiscard]] std::uint32_t model_of(spec::VExpr head) const {
    return spec::raw(std::ranges::find(heads_, head) - heads_.begin());
  }

  // Each model must appear, and first in its own order.
  bool read_members() {
    std::vector<std::uint32_t> met;
    for (std::uint32_t member = 0; member < num_motives_; ++member) {
      const std::uint32_t model = model_of(subject_of(member));
      if (model == heads_.size() ||
          (std::min(model, member) < declared_.num_types && model != member))
        return false;
      models_.push_back(model);
      if (std::ranges::count(met, model) == 0) met.push_back(model);
      if (member >= declared_.num_types)
        result_.occurrences.push_back(declared_.members[model].head);
    }
    return std::ranges::is_sorted(met) && std::ranges::all_of(heads_, [&](spec::VExpr head) {
             return std::ranges::count(met, model_of(head)) > 0;
           });
  }

  // The type of the last binder of a motive, without its indices; or none.
  spec::VExpr subject_of(std::uint32_t member) {
    const std::vector<spec::VExpr> domains =
        spec::peel(terms_, spec::Kind::forall, binders_[num_params_ + member]).domains;
    if (domains.empty()) return spec::VExpr::none;
    const std::uint32_t num_indices = spec::count(domains) - 1;
    spec::VExpr head = domains.back();
    for (std::uint32_t i = 0; i < num_indices && terms_.is(head, spec::Kind::app); ++i)
      head = terms_.fn(head);
    const std::optional<spec::VExpr> outside = spec::strengthen(terms_, head, member + num_indices);
    return outside ? respelled(*outside) : spec::VExpr::none;
  }

  // A hypothesis that cannot be read gives its field no target, so the spec refuses the block.
  void read_hypotheses(spec::FieldPlace place, std::uint32_t num_fields, std::uint32_t minor) {
    const std::vector<spec::VExpr> domains =
        spec::peel(terms_, spec::Kind::forall, binders_[minor]).domains;
    for (std::uint32_t i = num_fields; i < domains.size(); ++i) {
      const spec::Telescope hypothesis = spec::peel(terms_, spec::Kind::forall, domains[i]);
      if (!terms_.is(hypothesis.body, spec::Kind::app)) continue;
      const spec::VExpr motive = spec::head_of(terms_, hypothesis.body);
      const spec::VExpr field = spec::head_of(terms_, terms_.arg(hypothesis.body));
      if (!terms_.is(motive, spec::Kind::bvar) || !terms_.is(field, spec::Kind::bvar)) continue;
      const std::uint32_t last = i + spec::count(hypothesis.domains) - 1;
      const std::uint32_t target = minor + last - terms_.index(motive) - num_params_;
      place.field = last - terms_.index(field);
      if (target >= num_motives_ || !is_written(place, models_[target])) continue;
      // A container's own recursion stays within its copy.
      if (models_[target] != models_[place.member] || target == place.member)
        result_.targets[place] = {target};
    }
  }

  [[nodiscard]] bool is_written(spec::FieldPlace place, std::uint32_t model) const {
    place.member = models_[place.member];
    const auto written = nesting_.targets.find(place);
    return written != nesting_.targets.end() &&
           std::ranges::any_of(written->second,
                               [&](std::uint32_t each) { return model_of(heads_[each]) == model; });
  }

  // The types of a mutual container come together, whether they are written or not.
  [[nodiscard]] bool has_site_for_each_copy() const {
    std::map<std::uint32_t, std::ptrdiff_t> sites;
    for (const auto& [place, written] : nesting_.targets) {
      for (const std::uint32_t each : written)
        if (const std::uint32_t model = model_of(heads_[each]); model != place.member)
          sites[model] += std::ranges::count(models_, place.member);
    }
    return std::ranges::all_of(models_, [&](std::uint32_t model) {
      const spec::Symbol name = terms_.symbol(spec::head_of(terms_, heads_[model]));
      return model < declared_.num_types || env_.family(name)->block.size() > 1 ||
             std::ranges::count(models_, model) <= sites[model];
    });
  }

  spec::VEnv& env_;
  spec::Terms& terms_;
  const spec::Nesting& nesting_;
  const spec::Block& declared_;
  std::uint32_t num_params_;
  std::uint32_t num_motives_;
  std::vector<spec::VExpr> binders_;
  std::vector<spec::VLevel> levels_;
  std::vector<spec::VExpr> heads_;     // of the declared members
  std::vector<std::uint32_t> models_;  // of the stated ones
  spec::Nesting result_;
};

}  // namespace

std::optional<spec::VInductDecl> with_stated_choices(const Workspace& workspace,
                                                     spec::VInductDecl declaration,
                                                     const spec::Block& declared,
                                                     const Recursor& stated) {
  if (declared.has_data_in_indices && declaration.elimination == spec::Elimination::usual &&
      stated.signature.level_params.size() == declared.uvars) {
    declaration.elimination = spec::Elimination::small;
    return declaration;
  }
  if (declaration.nesting.occurrences.empty()) return std::nullopt;
  try {
    std::optional<spec::Nesting> nesting =
        StatedNesting(workspace, declaration.nesting, declared, stated).read();
    if (!nesting) return std::nullopt;
    declaration.nesting = *std::move(nesting);
    return declaration;
  } catch (const Refusal&) {
    return std::nullopt;
  } catch (const spec::Failure& failure) {
    if (gives_up(failure.kind)) throw;
    return std::nullopt;
  }
}

}  // namespace leantwin::translate
