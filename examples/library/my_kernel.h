#ifndef MY_KERNEL_H
#define MY_KERNEL_H

#include <stdbool.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

struct my_options {
  bool repaired;
};

int my_check(const char* ndjson, size_t size, const char** message, void* options);

#ifdef __cplusplus
}
#endif

#endif
