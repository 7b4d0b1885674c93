#include "kernel/check/failure.h"

namespace leantwin::kernel {

void fail(Reason reason, std::string_view message, std::initializer_list<Evidence> evidence) {
  throw Failure{reason, std::string(message), evidence};
}

void fail(Reason reason, std::string_view message, Name name,
          std::initializer_list<Evidence> evidence) {
  std::string text(message);
  if (const std::size_t hole = text.find("{}"); hole != std::string::npos) {
    text.replace(hole, 2, "`" + to_string(name) + "`");
  }
  fail(reason, text, evidence);
}

}  // namespace leantwin::kernel
