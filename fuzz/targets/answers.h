// A target answers for many declarations at once. This finds its answer on each.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "fuzz/targets/target.h"
#include "kernel/term/store.h"

namespace leantwin::fuzz {

// The response on the first declaration that is not accepted, with its position, which is found by
// bisection on prefixes unless the target tells it. `whole` is the response on them all, and no
// acceptance. The first `known_good` are not doubted; `suspect` is tried first.
Response first_failure(Target& target, const Request& request, Response whole,
                       std::size_t known_good = 0, std::optional<std::size_t> suspect = {});

enum class Search : bool { first_divergence, exhaustive };

struct AnswerTask {
  std::span<const Declaration> declarations;  // as Exporter::standalone returns them
  std::span<const Comparison> spec;           // on each of them
  std::span<const Declaration> stated{};      // as in Request
  std::optional<std::string> original{};      // a plain export of just these, to be run as it is
  Search search = Search::first_divergence;
};

// Each failure is found, and then taken out with its dependants. What the search
// does not reach is skipped after a divergence, and otherwise declined.
std::vector<Answer> answers_of_target(TermStore& terms, Target& target, const AnswerTask& task);

// Whether `path` is a file that another checker can be given as it is.
bool is_plain_export(const std::string& path);

}  // namespace leantwin::fuzz
