#include "tools/cli/shared_options.h"

#include <sched.h>

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "fuzz/corpus/built_in.h"
#include "tools/cli/target_options.h"
#include "tools/cli/terminal.h"

namespace leantwin::cli {
namespace {

void add_limits(std::vector<Option>& options, std::vector<Option> limits) {
  for (Option& limit : limits) {
    limit.group = "Limits";
    options.push_back(std::move(limit));
  }
}

unsigned usable_cores() {
  cpu_set_t cores;
  if (::sched_getaffinity(0, sizeof cores, &cores) != 0) return 1;
  return static_cast<unsigned>(CPU_COUNT(&cores));
}

}  // namespace

Option input_operand(std::string_view placeholder, std::string& input) {
  return required(text("", placeholder, "An export, a .twin text, a module, or -", input));
}

Option inputs_operand(std::vector<std::string>& inputs) {
  return texts("", "FILE", "An export, a .twin text, -, or modules (default: this Lake project)",
               Arity::list, inputs);
}

void add_jobs_option(std::vector<Option>& options, unsigned& jobs) {
  static constexpr std::uint64_t kMostJobs = 1024;
  jobs = usable_cores();
  options.push_back({"-j,--jobs", "N", "Work on N cores (default, and for 0, all)", Arity::one,
                     [&jobs](const std::string& value) {
                       const std::uint64_t asked = std::min(parse_number(value), kMostJobs);
                       jobs = asked == 0 ? usable_cores() : static_cast<unsigned>(asked);
                     }});
}

void add_read_options(std::vector<Option>& options, io::ReadOptions& read) {
  options.push_back(texts("--path", "DIR", "Look for modules here, before LEAN_PATH",
                          Arity::repeated, read.search_path));
  options.push_back(flag("--fresh", "Check a module's imports too", read.fresh));
  io::InputLimits& limits = read.limits;
  add_limits(options, {size("--max-line", "One line of an export", limits.line_bytes),
                       size("--max-text", "One .twin or .olean file", limits.text_bytes),
                       number("--max-digits", "Digits of one literal", limits.numeral_digits)});
}

void add_input_options(std::vector<Option>& options, fuzz::InputOptions& input) {
  options.push_back(
      flag("--compile", "Let a file be Lean source; compiling it runs its code", input.compile));
  add_read_options(options, input);
  add_limits(options, {duration("--compile-time", "Compiling one source", input.compile_time)});
}

void print_gaps(const fuzz::SourceGaps& gaps) {
  for (const std::string& sentence : gaps.sentences()) print_error("note: " + sentence);
}

void add_budget_options(std::vector<Option>& options, fuzz::CompareOptions& checkers) {
  kernel::Options& kernel = checkers.kernel;
  translate::SpecOptions& spec = checkers.spec;
  add_limits(
      options,
      {number("--max-steps", "Kernel: steps for one declaration", kernel.max_steps),
       number("--max-depth", "Kernel: depth of recursion", kernel.max_depth),
       size("--max-numeral", "Kernel: one computed number", kernel.max_numeral_bytes),
       size("--max-memory", "Kernel: working memory of one thread", kernel.max_memory_bytes),
       number("--spec-max-steps", "Spec: steps for one declaration", spec.max_steps),
       number("--spec-max-depth", "Spec: depth of recursion", spec.max_depth),
       size("--spec-max-numeral", "Spec: one computed number", spec.max_numeral_bytes),
       size("--spec-max-memory", "Spec: working memory of one process", spec.max_memory_bytes)});
}

void add_assumption_options(std::vector<Option>& options, fuzz::CompareOptions& checkers) {
  options.push_back({"--assume-primitives",
                     {},
                     "Trust arithmetic of unrecognised shape if it is right on small numbers",
                     Arity::flag,
                     [&checkers](const std::string&) {
                       checkers.kernel.assume_primitives = true;
                       checkers.spec.assume_primitives = true;
                     }});
  options.push_back(flag("--assume-conjectures",
                         "Let the spec use subject reduction, which is faster but not proved",
                         checkers.spec.assume_conjectures));
}

void add_claims_option(std::vector<Option>& options, fuzz::CompareOptions& checkers) {
  options.push_back({"--claims",
                     {},
                     "Have the spec derive each answer that the kernel computes on its way",
                     Arity::flag,
                     [&checkers](const std::string&) { checkers.claims = fuzz::Claims::verify; }});
  // Another checker gives only verdicts.
  options.back().excludes.assign(kAgainstOptions.begin(), kAgainstOptions.end());
}

std::string own_corpus() {
  if (const std::optional<std::string> unpacked = fuzz::built_in_corpus()) return *unpacked;
  std::error_code ignored;
  const std::filesystem::path prefix =
      std::filesystem::read_symlink("/proc/self/exe", ignored).parent_path().parent_path();
  for (const std::filesystem::path& folder :
       {prefix / "share/leantwin/corpus", std::filesystem::path(LEANTWIN_CORPUS_DIR)}) {
    if (std::filesystem::is_directory(folder, ignored)) return folder;
  }
  // The source tree may have been moved, with its build folder in it.
  if (std::filesystem::exists(prefix / "spec", ignored)) return prefix / "corpus";
  throw WrongCall(fmt::format("leantwin's own corpus is not at {}; name a folder",
                              (prefix / "share/leantwin/corpus").string()));
}

}  // namespace leantwin::cli
