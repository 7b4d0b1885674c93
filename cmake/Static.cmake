# leantwin-static is the program as one file that needs no library, with the corpus built in. It is
# built only on request, and shares every object with leantwin.
#
# Debian has no static TBB, simdjson or fmt, so they are compiled from their sources, which
# tools/need-sources puts here at the versions of the installed headers.
set(LEANTWIN_SOURCES ${PROJECT_BINARY_DIR}/sources CACHE PATH
    "Holds the sources of three libraries, in libtbb-dev/, libsimdjson-dev/ and libfmt-dev/")
file(GLOB tbb_sources CONFIGURE_DEPENDS ${LEANTWIN_SOURCES}/libtbb-dev/src/tbb/*.cpp)
file(GLOB simdjson_source CONFIGURE_DEPENDS
     ${LEANTWIN_SOURCES}/libsimdjson-dev/singleheader/simdjson.cpp)
file(GLOB fmt_source CONFIGURE_DEPENDS ${LEANTWIN_SOURCES}/libfmt-dev/src/format.cc)
if(NOT tbb_sources OR NOT simdjson_source OR NOT fmt_source)
  add_custom_target(static
    COMMAND ${CMAKE_COMMAND} -E echo "TBB, simdjson or fmt has no source in ${LEANTWIN_SOURCES}"
    COMMAND ${CMAKE_COMMAND} -E false)
  return()
endif()

add_library(leantwin_borrowed OBJECT EXCLUDE_FROM_ALL ${tbb_sources} ${simdjson_source} ${fmt_source})
set_target_properties(leantwin_borrowed PROPERTIES UNITY_BUILD OFF)
target_compile_options(leantwin_borrowed PRIVATE -w)
target_compile_definitions(leantwin_borrowed PRIVATE SIMDJSON_THREADS_ENABLED=1 __TBB_BUILD
                           __TBB_DYNAMIC_LOAD_ENABLED=0 __TBB_SOURCE_DIRECTLY_INCLUDED=1)
# TBB tests for these instructions before it uses them, and reads objects that it has destroyed.
if(CMAKE_SYSTEM_PROCESSOR MATCHES x86_64)
  set_property(SOURCE ${tbb_sources} APPEND PROPERTY COMPILE_OPTIONS -mrtm -mwaitpkg)
endif()
set_property(SOURCE ${tbb_sources} APPEND PROPERTY COMPILE_OPTIONS
             $<$<CXX_COMPILER_ID:GNU>:-flifetime-dse=1> -fno-strict-overflow
             -fno-delete-null-pointer-checks)

# The path and the text of each file, each ended by a zero byte. fuzz/corpus/built_in.cpp reads it.
file(GLOB_RECURSE cases CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}/corpus
     ${PROJECT_SOURCE_DIR}/corpus/*)
set(made ${PROJECT_BINARY_DIR}/for-static)
set(assembly ".pushsection .rodata\n.globl leantwin_built_in_corpus\nleantwin_built_in_corpus:\n")
foreach(case IN LISTS cases)
  string(APPEND assembly
         ".asciz \"${case}\"\n.incbin \"${PROJECT_SOURCE_DIR}/corpus/${case}\"\n.byte 0\n")
endforeach()
file(CONFIGURE OUTPUT ${made}/corpus.cpp CONTENT "asm(R\"(@assembly@.byte 0\n.popsection)\");\n" @ONLY)
list(TRANSFORM cases PREPEND ${PROJECT_SOURCE_DIR}/corpus/)
set_source_files_properties(${made}/corpus.cpp PROPERTIES OBJECT_DEPENDS "${cases}")

add_executable(leantwin-static EXCLUDE_FROM_ALL tools/cli/main.cpp ${made}/corpus.cpp
               $<TARGET_OBJECTS:leantwin_borrowed>)
foreach(part term check io spec translate fuzz cli)
  target_sources(leantwin-static PRIVATE $<TARGET_OBJECTS:leantwin_${part}>)
endforeach()
set_target_properties(leantwin-static PROPERTIES UNITY_BUILD OFF)
target_include_directories(leantwin-static PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(leantwin-static PRIVATE -static -s gmpxx gmp zstd lzma z
                      $<$<BOOL:${LEANTWIN_LTO}>:-flto=auto>)
add_custom_target(static DEPENDS leantwin-static)
