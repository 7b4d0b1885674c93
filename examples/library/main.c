#include <leantwin/checker.h>
#include <stdlib.h>

#include "my_kernel.h"

int main(int argc, char** argv) {
  struct my_options options = {.repaired = getenv("REPAIRED") != NULL};
  return leantwin_fuzz("my kernel", my_check, &options, argc, argv);
}
