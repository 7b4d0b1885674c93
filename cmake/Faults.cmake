# leantwin-faults is leantwin on a scratch copy of kernel/check that has the seeded faults. It is built
# only on request, and shares every other object: the linker takes the copy's before it looks in the
# ordinary library, and then needs nothing from there.
if(NOT TARGET leantwin)
  return()
endif()

set(scratch ${PROJECT_BINARY_DIR}/seeded)
set(units ${scratch}/kernel/check.cpp ${scratch}/kernel/inductive.cpp ${scratch}/kernel/values.cpp)
file(GLOB_RECURSE originals CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/kernel/check/*.h
     ${PROJECT_SOURCE_DIR}/kernel/check/*.cpp ${PROJECT_SOURCE_DIR}/tools/mutation/*.py)
add_custom_command(OUTPUT ${units} DEPENDS ${originals}
                   COMMAND python3 -B -m mutation.seed ${scratch}
                   WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}/tools
                   COMMENT "Seeding faults in a copy of kernel/check")

add_library(leantwin_check_faults OBJECT EXCLUDE_FROM_ALL ${units})
set_target_properties(leantwin_check_faults PROPERTIES UNITY_BUILD OFF EXPORT_COMPILE_COMMANDS OFF)
target_include_directories(leantwin_check_faults BEFORE PRIVATE ${scratch})
target_compile_options(leantwin_check_faults PRIVATE -w)
target_link_libraries(leantwin_check_faults PRIVATE leantwin_term TBB::tbb)

add_executable(leantwin-faults EXCLUDE_FROM_ALL ${PROJECT_SOURCE_DIR}/tools/cli/main.cpp)
target_link_libraries(leantwin-faults PRIVATE leantwin_check_faults
                      $<TARGET_PROPERTY:leantwin,LINK_LIBRARIES>)
