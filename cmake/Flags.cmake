add_compile_options(-Wall -Wextra -Wconversion $<$<BOOL:${LEANTWIN_WERROR}>:-Werror>)

# The build type of tools/test: quick to compile, quick enough to run, and with assertions.
set(CMAKE_CXX_FLAGS_TEST "-O1")
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")

if(LEANTWIN_LTO)
  set(CMAKE_INTERPROCEDURAL_OPTIMIZATION ON)
endif()

if(LEANTWIN_SANITIZE OR LEANTWIN_LIBFUZZER)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all
                      -fno-omit-frame-pointer -g1)
  add_link_options(-fsanitize=address,undefined)
endif()

if(LEANTWIN_LIBFUZZER)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()
