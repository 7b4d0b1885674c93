#include "fuzz/cases/probe.h"

#include <fmt/core.h>

#include <algorithm>

#include "fuzz/support/text.h"
#include "fuzz/workers/pool.h"
#include "kernel/io/twin/reader.h"

namespace leantwin::fuzz {
namespace {

using std::chrono::steady_clock;

struct Probed {
  Reply reply = Reply::crash;
  double seconds = 0;
};

void fields(Probed& item, auto& field) {
  field("reply", item.reply), field("seconds", item.seconds);
}

Probed send_probe(Target& target, Trait trait) {
  TermStore terms;
  const std::vector<Declaration> stated = io::parse_twin(terms, probe_text(trait));
  const std::vector<Declaration> completed = Exporter(terms).completed(stated);
  const steady_clock::time_point start = steady_clock::now();
  const Reply reply = target.check({completed, nullptr, stated}).reply;
  return {reply, std::chrono::duration<double>(steady_clock::now() - start).count()};
}

using NamedTraits = std::initializer_list<std::pair<Trait, const char*>>;

// As "has a, b; lacks c".
std::string sorted_out(const TargetProfile& profile, const char* yes, const char* no,
                       NamedTraits traits) {
  std::vector<std::string> with;
  std::vector<std::string> without;
  for (const auto& [trait, name] : traits) {
    if (profile.reply_to(trait)) (profile.has(trait) ? with : without).emplace_back(name);
  }
  std::vector<std::string> parts;
  if (!with.empty()) parts.push_back(yes + joined(with));
  if (!without.empty()) parts.push_back(no + joined(without));
  return parts.empty() ? "not probed" : joined(parts, "; ");
}

std::string use_of_field(const TargetProfile& profile, Trait accepted, Trait used) {
  if (!profile.reply_to(used)) return "not probed";
  return profile.has(used) ? "believed" : profile.has(accepted) ? "ignored" : "checked";
}

}  // namespace

std::optional<Reply> TargetProfile::reply_to(Trait trait) const {
  const auto found = replies.find(trait);
  return found == replies.end() ? std::nullopt : std::optional(found->second);
}

bool TargetProfile::ignores_records() const {
  return reply_to(Trait::uses_field_count) && !has(Trait::uses_field_count);
}

bool TargetProfile::ignores_recursors() const {
  return (has(Trait::wrong_rule) || has(Trait::wrong_recursor_flag)) &&
         reply_to(Trait::uses_rule) && !has(Trait::uses_rule) && !has(Trait::uses_recursor_flag);
}

std::vector<Exhibit> TargetProfile::description() const {
  using enum Trait;
  if (replies.empty()) return {};
  if (!has(answers)) {
    return {{"probe", fmt::format("stopped, since the answer to one axiom was: {}",
                                  to_string(replies.at(answers)))}};
  }
  return {{"pace", fmt::format("{:.1f} ms for a small request", 1000 * pace.value().count())},
          {"literals",
           sorted_out(*this, "has ", "lacks ", {{arithmetic, "arithmetic"}, {strings, "strings"}})},
          {"strings",
           sorted_out(*this, "expands to ", "not to ",
                      {{strings_by_of_list, "String.ofList"}, {strings_by_mk, "String.mk"}})},
          {"eta", sorted_out(*this, "for ", "not for ",
                             {{function_eta, "functions"},
                              {structure_eta, "structures"},
                              {unit_eta, "unit-like types"},
                              {extended_eta, "proofs and partly applied constructors"}})},
          {"levels", has(complete_levels) ? "complete" : "incomplete"},
          {"declarations", sorted_out(*this, "takes ", "not ",
                                      {{sometimes_prop, "projections in Sort u"},
                                       {erased_occurrences, "erased occurrences"},
                                       {unsafe_declarations, "unsafe ones"},
                                       {feature_flags, "format 3.2"}})},
          {"names", sorted_out(*this, "trusts ", "does not trust ",
                               {{trusts_arithmetic, "Nat.add"},
                                {trusts_nat, "Nat"},
                                {trusts_annotations, "autoParam"}})},
          {"fields",
           fmt::format("counts of types {}, of constructors {}; flags of recursors {}, rules {}",
                       use_of_field(*this, wrong_type_record, uses_field_count),
                       use_of_field(*this, wrong_field_count, uses_field_count),
                       use_of_field(*this, wrong_recursor_flag, uses_recursor_flag),
                       use_of_field(*this, wrong_rule, uses_rule))}};
}

// In workers, since a kernel that is linked in may crash on a probe.
TargetProfile probe(Target& target, Patience time, std::span<const Trait> unasked) {
  using namespace std::chrono_literals;
  const steady_clock::time_point start = steady_clock::now();
  TargetProfile profile;
  std::optional<std::chrono::duration<double>> first;
  const auto upcoming = [&] {
    std::uint8_t index = 0;
    while (profile.reply_to(Trait{index}) || std::ranges::count(unasked, Trait{index}) > 0) ++index;
    return Trait{index};
  };
  const auto next_trait = [&]() -> std::optional<Trait> {
    const Trait next = upcoming();
    const bool is_late =
        next >= Trait::strings_by_of_list && time && steady_clock::now() - start > *time;
    const bool is_mute = next > Trait::answers && !profile.has(Trait::answers);
    return next > Trait::last || is_late || is_mute ? std::nullopt : std::optional(next);
  };
  const auto note = [&](const Probed& probed) {
    profile.replies.emplace(upcoming(), probed.reply);
    const std::chrono::duration<double> taken(probed.seconds);
    if (!first) first = taken;
    // All but the quickest may have waited for a core, which a time limit does not count.
    if (probed.reply == Reply::accept) profile.pace = std::min(profile.pace.value_or(taken), taken);
  };
  const auto work = [&](const Post<Probed>& post) {
    while (const std::optional<Trait> trait = next_trait()) {
      if (first) {
        target.limits().time = std::min(
            target.limits().time, std::chrono::ceil<std::chrono::milliseconds>(1s + 10 * *first));
      }
      const Probed probed = send_probe(target, *trait);
      note(probed);
      post(probed);
    }
  };
  const auto ended = [&](const std::optional<Death>& death) {
    if (death && death->out_of_memory) throw std::bad_alloc();
    if (death) note({});
  };
  const bool is_linked = target.link() == Link::in_process;
  for (WorkerPool pool; next_trait(); pool.finish()) {
    pool.start<Probed>(
        {work, is_linked ? Patience(target.limits().time) : std::nullopt, note, ended});
  }
  return profile;
}

}  // namespace leantwin::fuzz
