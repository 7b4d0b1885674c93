#include "tools/cli/program.h"

int main(int argc, char** argv) {
  return leantwin::cli::run_program(argc, argv);
}
