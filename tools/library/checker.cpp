#include "tools/library/checker.h"

#include <array>

#include "kernel/io/ndjson/writer.h"
#include "tools/cli/fuzz_command.h"
#include "tools/cli/program.h"

namespace leantwin::cli {
namespace {

fuzz::ExternalRun call_kernel(leantwin_check check, void* context,
                              std::span<const Declaration> exported) {
  const std::string ndjson = io::to_ndjson(exported);
  const char* message = nullptr;
  const int result = check(ndjson.c_str(), ndjson.size(), &message, context);
  constexpr std::array kReplies{fuzz::Reply::accept, fuzz::Reply::reject, fuzz::Reply::decline};
  const auto index = static_cast<std::size_t>(result);
  return {.reply = index < kReplies.size() ? kReplies[index] : fuzz::Reply::crash,
          .ending = "result " + std::to_string(result),
          .output = message == nullptr ? "" : message};
}

}  // namespace
}  // namespace leantwin::cli

int leantwin_fuzz(const char* name, leantwin_check check, void* context, int argc, char** argv) {
  using namespace leantwin;
  const auto command =
      cli::linked_fuzz_command({name, fuzz::OtherKernel::Link::in_process,
                                std::bind_front(cli::call_kernel, check, context)});
  return cli::run_command("fuzz", *command, argc, argv);
}
