#include "fuzz/corpus/outputs.h"

#include <fmt/core.h>

#include <set>

#include "fuzz/corpus/case_export.h"
#include "fuzz/support/files.h"
#include "fuzz/support/text.h"

namespace leantwin::fuzz {
namespace {

std::string junit_suite(std::span<const CorpusCase> cases, std::span<const CaseResult> results,
                        std::size_t column, const std::string& label) {
  std::string body;
  std::size_t failures = 0;
  std::size_t skipped = 0;
  for (std::size_t i = 0; i < cases.size(); ++i) {
    const Judgement& judgement = results[i].judgements[column];
    body += fmt::format(R"(    <testcase classname="{}" name="{}" file="{}" time="{:.3f}")", label,
                        markup_escaped(cases[i].name), markup_escaped(cases[i].path),
                        results[i].seconds / static_cast<double>(results[i].judgements.size()));
    if (judgement.grade == Grade::passed) {
      body += "/>\n";
      continue;
    }
    const bool has_failed =
        !results[i].passed && !results[i].known && judgement.grade != Grade::not_run;
    ++(has_failed ? failures : skipped);
    body +=
        fmt::format(">\n      <{0} message=\"expected {1}, got {2}\">{3}</{0}>\n    </testcase>\n",
                    has_failed ? "failure" : "skipped", markup_escaped(expected_text(cases[i])),
                    judgement.verdict, markup_escaped(judgement.detail));
  }
  return fmt::format(
      "  <testsuite name=\"{}\" tests=\"{}\" failures=\"{}\" errors=\"0\" skipped=\"{}\">\n{}"
      "  </testsuite>\n",
      label, cases.size(), failures, skipped, body);
}

}  // namespace

std::string junit_xml(std::span<const CorpusCase> cases, std::span<const CaseResult> results,
                      std::span<const std::string> labels) {
  std::string xml =
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"leantwin corpus\">\n";
  for (std::size_t column = 0; column < labels.size(); ++column) {
    xml += junit_suite(cases, results, column, markup_escaped(labels[column]));
  }
  return xml + "</testsuites>\n";
}

ArenaExport export_for_arena(std::span<const CorpusCase> cases, const std::string& folder,
                             const io::ReadOptions& read) {
  using Kind = io::Expectation::Kind;
  ArenaExport counts;
  std::set<std::string> written;
  for (const CorpusCase& corpus_case : cases) {
    const Kind kind = corpus_case.expectation ? corpus_case.expectation->kind : Kind::either;
    const std::optional<std::string> text = kind == Kind::accept || kind == Kind::reject
                                                ? exported_text(corpus_case, read)
                                                : std::nullopt;
    if (!text) {
      ++counts.left_out;
      continue;
    }
    ++(kind == Kind::accept ? counts.good : counts.bad);
    std::vector<std::string> parts;
    for (const std::string_view part : split(corpus_case.name, '/')) {
      parts.push_back(file_name_from(part));
    }
    const std::string side = folder + (kind == Kind::accept ? "/good" : "/bad");
    make_folder(side);
    std::string stem = side + "/" + joined(parts, "-");
    while (!written.insert(stem).second) stem += '_';
    write_file(stem + ".ndjson", *text);
  }
  return counts;
}

}  // namespace leantwin::fuzz
