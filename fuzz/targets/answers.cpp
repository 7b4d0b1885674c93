#include "fuzz/targets/answers.h"

#include <fcntl.h>
#include <sys/stat.h>

#include <algorithm>
#include <numeric>

#include "fuzz/support/descriptor.h"
#include "fuzz/support/selection.h"
#include "kernel/term/dependencies.h"

namespace leantwin::fuzz {
namespace {

constexpr std::size_t kMostBisections = 32;

class AnswerSearch {
 public:
  AnswerSearch(TermStore& terms, Target& target, const AnswerTask& task)
      : terms_(terms),
        target_(target),
        task_(task),
        index_(terms, task.declarations),
        answers_(task.declarations.size()),
        live_(task.declarations.size()) {
    std::iota(live_.begin(), live_.end(), 0);
  }

  std::vector<Answer> run() && {
    // A server is sent declarations, and not the bytes of a file.
    if (task_.original && target_.link() != Link::server && answer_is_of_the_original())
      return std::move(answers_);
    for (std::size_t round = 0; good_ < live_.size(); ++round) {
      if (task_.search == Search::first_divergence && round > 0 && has_diverged()) {
        give_up({Reason::depends_on_failure, "not examined after the first divergence"});
      } else if (task_.search == Search::first_divergence && round == kMostBisections) {
        give_up({Reason::unsupported, "not examined after so many failures; see --keep-going"});
      } else {
        find_next_failure();
      }
    }
    return std::move(answers_);
  }

 private:
  // Whether the file as given settles it: it is accepted, or it fails only for how it is written.
  bool answer_is_of_the_original() {
    const Response run = target_.check_file(*task_.original);
    if (run.reply == Reply::accept) return true;
    whole_ = target_.check({task_.declarations});
    if (whole_->reply != Reply::accept || answers_.empty()) return false;
    // The new export left out what is unsafe, which no checker need read.
    if (!std::ranges::all_of(task_.declarations, is_safe)) return true;
    Answer& blamed = answers_[first_rejected().value_or(answers_.size() - 1)];
    blamed = to_answer(run);
    blamed.verdict.message += " on the file as given, but it accepts the same exported anew";
    return true;
  }

  // Among the live ones that are still in doubt.
  [[nodiscard]] std::optional<std::size_t> first_rejected() const {
    for (std::size_t i = good_; i < live_.size(); ++i) {
      if (task_.spec[live_[i]].spec.verdict.outcome() == Outcome::reject) return i;
    }
    return std::nullopt;
  }

  [[nodiscard]] bool has_diverged() const {
    for (std::size_t position = 0; position < live_[good_]; ++position) {
      const Comparison& spec = task_.spec[position];
      if (is_divergence(classify(spec.with_kernel(answers_[position])))) return true;
    }
    return false;
  }

  void give_up(const Verdict& verdict) {
    for (; good_ < live_.size(); ++good_) answers_[live_[good_]].verdict = verdict;
  }

  void find_next_failure() {
    const std::vector<Declaration> declarations = pick(task_.declarations, live_);
    const std::vector<Declaration> stated =
        task_.stated.empty() ? std::vector<Declaration>() : pick(task_.stated, live_);
    const Request request{declarations, nullptr, stated};
    Response whole = whole_ ? *std::exchange(whole_, {}) : target_.check(request);
    if (whole.reply == Reply::accept) {
      good_ = live_.size();
      return;
    }
    const Response failure =
        first_failure(target_, request, std::move(whole), good_, first_rejected());
    good_ = failure.position.value();
    const std::size_t culprit = live_[good_];
    answers_[culprit] = to_answer(failure);
    take_out_with_dependants(culprit);
    if (!is_safe(task_.declarations[culprit])) take_out_unsafe();
  }

  void take_out_with_dependants(std::size_t culprit) {
    Failures failures(terms_);
    std::erase_if(live_, [&](std::size_t position) {
      const Declaration& declaration = task_.declarations[position];
      if (position < culprit) return false;
      if (position > culprit) {
        const std::optional<Name> failed = failures.needed_by(declaration);
        if (!failed) return false;
        answers_[position] = {{Reason::depends_on_failure, "it depends on " + to_string(*failed)}};
      }
      failures.add(declaration, [&](Name name) {
        const std::span<const std::size_t> owners = index_.declaring(name);
        return !owners.empty() && owners.front() < position;
      });
      return true;
    });
  }

  // A checker that refuses one unsafe declaration will refuse the rest, and none is compared.
  void take_out_unsafe() {
    std::vector<std::size_t> roots(live_.begin(), live_.begin() + std::ptrdiff_t(good_));
    std::copy_if(live_.begin(), live_.end(), std::back_inserter(roots),
                 [&](std::size_t position) { return is_safe(task_.declarations[position]); });
    const std::vector<std::size_t> needed = index_.closure(std::move(roots));
    std::erase_if(live_, [&](std::size_t position) {
      if (std::binary_search(needed.begin(), needed.end(), position)) return false;
      answers_[position] = {{Reason::not_safe}};
      return true;
    });
  }

  TermStore& terms_;
  Target& target_;
  const AnswerTask& task_;
  DependencyIndex index_;
  std::vector<Answer> answers_;
  std::vector<std::size_t> live_;  // the positions that are still exported
  std::size_t good_ = 0;           // how many of those the checker has accepted
  std::optional<Response> whole_;  // on all that are live, if it is at hand
};

}  // namespace

Response first_failure(Target& target, const Request& request, Response whole,
                       std::size_t known_good, std::optional<std::size_t> suspect) {
  if (whole.position) return whole;
  std::size_t good = known_good;
  std::size_t bad = request.declarations.size();
  const auto probe = [&](std::size_t length) {
    if (length <= good || length >= bad) return;
    Response run = target.check({request.declarations.first(length), request.base,
                                 request.stated.first(std::min(length, request.stated.size()))});
    if (run.reply == Reply::accept) {
      good = length;
    } else {
      bad = length;
      whole = std::move(run);
    }
  };
  // A checker that fails on everything is found out in one run, and not in many time-outs.
  if (whole.reply != Reply::reject) probe(good + 1);
  if (suspect) {
    probe(*suspect);
    probe(*suspect + 1);
  }
  while (good + 1 < bad) probe(good + (bad - good) / 2);
  whole.position = good;
  return whole;
}

std::vector<Answer> answers_of_target(TermStore& terms, Target& target, const AnswerTask& task) {
  return AnswerSearch(terms, target, task).run();
}

bool is_plain_export(const std::string& path) {
  struct stat status{};
  if (::stat(path.c_str(), &status) != 0 || !S_ISREG(status.st_mode)) return false;
  std::string head;
  Descriptor(::open(path.c_str(), O_RDONLY | O_CLOEXEC)).read_into(head);
  return !path.starts_with("/dev/") && (head.starts_with("{\"") || head.starts_with("{ "));
}

}  // namespace leantwin::fuzz
