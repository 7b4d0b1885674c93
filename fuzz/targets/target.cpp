#include "fuzz/targets/target.h"

#include <array>

#include "fuzz/support/files.h"
#include "fuzz/support/text.h"
#include "kernel/io/ndjson/writer.h"
#include "kernel/term/print.h"

namespace leantwin::fuzz {

std::vector<Declaration> Request::standalone() const {
  if (base == nullptr) return {declarations.begin(), declarations.end()};
  return base->after_prelude(declarations);
}

Reply reply_of_code(int code) {
  return code >= 0 && code <= 2 ? static_cast<Reply>(code) : Reply::crash;
}

std::string_view to_string(Reply reply) {
  constexpr std::array<std::string_view, 6> kNames{"accept", "reject",   "decline",
                                                   "crash",  "time-out", "out-of-memory"};
  return kNames.at(static_cast<std::size_t>(reply));
}

Answer to_answer(const Response& response) {
  if (response.reply == Reply::accept) return {};
  Answer answer = Answer::crash(response.ending);
  answer.crashed = response.reply == Reply::crash || response.reply == Reply::time_out;
  if (response.reply == Reply::reject) answer.verdict.reason = Reason::malformed;
  if (response.reply == Reply::out_of_memory) answer.verdict.reason = Reason::memory_limit;
  for (std::string& line : telling_lines(response.output)) {
    answer.verdict.exhibits.push_back({"said", std::move(line)});
  }
  return answer;
}

// A panic says why at the start, and most other failures at the end.
std::vector<std::string> telling_lines(std::string_view output) {
  constexpr std::size_t kLongestLine = 240;
  constexpr std::size_t kFromEachEnd = 2;
  std::vector<std::string> lines;
  for (const std::string_view line : split(output, '\n')) {
    if (line.find_first_not_of(" \t\r") == std::string_view::npos) continue;
    if (lines.size() == 2 * kFromEachEnd) lines.erase(lines.begin() + kFromEachEnd);
    lines.push_back(printable(line.substr(0, kLongestLine)));
  }
  return lines;
}

Response Target::check(const Request& request) {
  return check_text(io::to_ndjson(request.standalone()));
}

Response Target::check_file(const std::string& path) {
  return check_text(read_file(path));
}

}  // namespace leantwin::fuzz
