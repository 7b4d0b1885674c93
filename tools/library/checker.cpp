#include "tools/library/checker.h"

#include "tools/cli/fuzz_command.h"
#include "tools/cli/program.h"

namespace leantwin::cli {
namespace {

class LinkedKernel final : public fuzz::Target {
 public:
  LinkedKernel(const char* name, leantwin_check function, void* context)
      : Target(name, fuzz::Link::in_process), function_(function), context_(context) {}

  fuzz::Response check_text(std::string_view ndjson) override {
    const std::string terminated(ndjson);
    const char* message = nullptr;
    const int result = function_(terminated.c_str(), terminated.size(), &message, context_);
    return {fuzz::reply_of_code(result), "result " + std::to_string(result),
            message == nullptr ? "" : message};
  }

 private:
  leantwin_check function_;
  void* context_;
};

}  // namespace
}  // namespace leantwin::cli

int leantwin_fuzz(const char* name, leantwin_check check, void* context, int argc, char** argv) {
  using namespace leantwin;
  const auto command =
      cli::linked_fuzz_command(std::make_shared<cli::LinkedKernel>(name, check, context));
  return cli::run_command("fuzz", *command, argc, argv);
}
