cmake_minimum_required(VERSION 3.22)
project(leantwin VERSION 0.1.0 LANGUAGES C CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

option(LEANTWIN_TESTS "Build the tests" ON)
option(LEANTWIN_WERROR "Treat warnings as errors" OFF)
option(LEANTWIN_LTO "Optimise at link time, with GCC" OFF)
option(LEANTWIN_SANITIZE "Build under AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(LEANTWIN_LIBFUZZER "Build the targets in tests/libfuzzer; needs Clang" OFF)

include(cmake/Flags.cmake)

find_package(fmt REQUIRED)
find_package(TBB REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(GMP REQUIRED IMPORTED_TARGET gmpxx gmp)

include(cmake/Folders.cmake)

foreach(folder spec kernel/term kernel/check kernel/io translate fuzz tools)
  add_subdirectory(${folder})
endforeach()
foreach(part spec term check io translate)
  leantwin_optimise_at_link(leantwin_${part})
endforeach()

include(cmake/Faults.cmake)
include(cmake/Install.cmake)
if(LEANTWIN_LIBFUZZER)
  include(cmake/LibFuzzer.cmake)
endif()

if(LEANTWIN_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
