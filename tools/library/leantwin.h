// The C++ interface: terms, the kernel, the spec and the readers. It is installed as one file, with
// these headers written into it. Names in `leantwin::detail` are not part of the interface.
#pragma once

#include "kernel/check/kernel.h"
#include "kernel/io/input.h"
#include "kernel/io/twin/prelude.h"
#include "kernel/io/twin/reader.h"
#include "kernel/term/print.h"
#include "translate/spec_checker.h"
