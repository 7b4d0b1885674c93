add_compile_options(-Wall -Wextra -Wconversion $<$<BOOL:${LEANTWIN_WERROR}>:-Werror>)

# The build type of tools/test: quick to compile, quick enough to run, and with assertions.
set(CMAKE_CXX_FLAGS_TEST "-O1")
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
# At -O2, GCC 12 sees impossible overlaps inside std::string.
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  string(APPEND CMAKE_CXX_FLAGS_RELEASE " -Wno-restrict")
endif()

# Under sanitizers, only the folders that do the checking win back the time spent optimising them.
function(leantwin_optimise_when_sanitized target)
  if(LEANTWIN_SANITIZE)
    target_compile_options(${target} PRIVATE -O1)
  endif()
endfunction()
if(LEANTWIN_SANITIZE)
  set(CMAKE_CXX_FLAGS_TEST "-O0")
endif()

# Link-time optimisation is for the folders that do the checking. Their objects hold machine code as
# well, for the installed library.
function(leantwin_optimise_at_link target)
  if(LEANTWIN_LTO AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    target_compile_options(${target} PRIVATE -flto=auto -ffat-lto-objects)
    # Once more, GCC 12 sees impossible sizes inside std::string.
    target_link_options(${target} INTERFACE -flto=auto -Wno-stringop-overflow)
  endif()
endfunction()

# Code that the profile lacks, or that has changed since, is optimised as usual. Cold code is not
# inlined, and GCC 12 then merges like functions on different iterators and loses their stores,
# which made vector::assign write out of bounds. So it may not merge functions.
function(leantwin_optimise_by_profile target)
  if(NOT CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    return()
  elseif(LEANTWIN_PROFILE STREQUAL "record")
    target_compile_options(${target} PRIVATE -fprofile-generate)
    target_link_options(${target} INTERFACE -fprofile-generate)
  elseif(LEANTWIN_PROFILE STREQUAL "use")
    target_compile_options(${target} PRIVATE -fprofile-use -fprofile-partial-training -fprofile-correction
                                             -fno-ipa-icf -Wno-missing-profile -Wno-coverage-mismatch)
  endif()
endfunction()

if(LEANTWIN_SANITIZE OR LEANTWIN_LIBFUZZER)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all
                      -fno-omit-frame-pointer -g1)
  add_link_options(-fsanitize=address,undefined)
endif()

if(LEANTWIN_LIBFUZZER)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()
