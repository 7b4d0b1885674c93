#include "tools/cli/command.h"

namespace leantwin::cli {

std::vector<CommandEntry> all_commands() {
  return {
      {"check", check_command},     {"diff", diff_command},     {"fuzz", fuzz_command},
      {"reduce", reduce_command},   {"audit", audit_command},   {"corpus", corpus_command},
      {"convert", convert_command}, {"manual", manual_command}, {"completion", completion_command},
  };
}

}  // namespace leantwin::cli
