/* Fuzzes a kernel that is linked into the program, with no process started for a case. */
#ifndef LEANTWIN_CHECKER_H
#define LEANTWIN_CHECKER_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The exit statuses of the Lean Kernel Arena's protocol. */
enum { LEANTWIN_ACCEPT = 0, LEANTWIN_REJECT = 1, LEANTWIN_DECLINE = 2 };

/* Checks one whole NDJSON export of `size` bytes, followed by a NUL, in an empty environment.
 *
 * It may point `*message` at a text that says why it did not accept, and that stays valid until the
 * next call. Wrongful rejections are grouped by its first words. Any other result, a crash, a call
 * of `exit` or a hang is a finding. */
typedef int (*leantwin_check)(const char* ndjson, size_t size, const char** message, void* context);

/* Does what `leantwin fuzz` does with the arguments of `main`, with `check` in the kernel's place,
 * and returns the exit status. Reports call the kernel `name`.
 *
 * `check` runs in forked copies of this process, so no other thread may be running at the call. */
int leantwin_fuzz(const char* name, leantwin_check check, void* context, int argc, char** argv);

#ifdef __cplusplus
}
#endif

#endif
