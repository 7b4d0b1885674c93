find_package(GTest REQUIRED)
include(GoogleTest)

leantwin_tests(term kernel/term leantwin_term)
leantwin_tests(check kernel/check leantwin_check leantwin_io)
leantwin_tests(io kernel/io leantwin_io)
leantwin_tests(spec spec leantwin_spec)
leantwin_tests(translate translate leantwin_translate leantwin_io)
leantwin_tests(fuzz fuzz leantwin_fuzz)
leantwin_tests(tools tools leantwin_fuzz)
add_dependencies(test_tools leantwin)
target_compile_definitions(test_tools PRIVATE LEANTWIN_BINARY="$<TARGET_FILE:leantwin>")

add_test(NAME Layout.IncludesAreAllowed COMMAND ${PROJECT_SOURCE_DIR}/tools/check-includes)
add_test(NAME Layout.ForbiddenIncludesAreCaught
         COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/tools/check_includes_test.sh)

foreach(script fuzz_command limits recipes browser run)
  add_test(NAME Shell.${script}
           COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/tools/${script}_test.sh $<TARGET_FILE:leantwin>)
  set_tests_properties(Shell.${script} PROPERTIES SKIP_RETURN_CODE 77)
endforeach()

add_test(NAME Tools.TrainingLibraryIsValid
         COMMAND bash -c "set -o pipefail && \"$0\" 20 | \"$1\" diff -"
                 ${PROJECT_SOURCE_DIR}/tools/training-library $<TARGET_FILE:leantwin>)
set_tests_properties(Tools.TrainingLibraryIsValid PROPERTIES FAIL_REGULAR_EXPRESSION "rejected")

# The longest test starts first.
set_tests_properties(Shell.recipes PROPERTIES COST 100)

# Each forgery must fail for reaching a private member, and the file must compile without one.
foreach(forgery RANGE 10)
  add_test(NAME SpecForgery.${forgery}
           COMMAND ${CMAKE_COMMAND} -E env LC_ALL=C ${CMAKE_CXX_COMPILER} -std=c++20 -fsyntax-only
                   -DFORGERY=${forgery} -I${PROJECT_SOURCE_DIR}
                   ${CMAKE_CURRENT_SOURCE_DIR}/spec/forgery.cpp)
  if(forgery GREATER 0)
    set_tests_properties(SpecForgery.${forgery} PROPERTIES PASS_REGULAR_EXPRESSION "error: .*private")
  endif()
endforeach()

find_program(PYTHON python3)
if(PYTHON)
  add_test(NAME Tools.Mutation COMMAND ${PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/tools/mutation_test.py
                                       ${CMAKE_CXX_COMPILER})
  foreach(script bench faults mutants)
    add_test(NAME Tools.Starts.${script} COMMAND ${PROJECT_SOURCE_DIR}/tools/${script} --help)
  endforeach()
endif()
