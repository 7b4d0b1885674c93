# leantwin-faults is leantwin with the seeded faults compiled in. It is built only on request, and
# shares every object but those of kernel/check: the linker takes these before it looks in the
# ordinary library, and then needs nothing from there.
if(NOT TARGET leantwin)
  return()
endif()

file(GLOB_RECURSE kernel_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/kernel/check/*.cpp)
if(NOT kernel_sources)
  return()
endif()
add_library(leantwin_check_faults OBJECT EXCLUDE_FROM_ALL ${kernel_sources})
leantwin_unite(leantwin_check_faults)
target_compile_definitions(leantwin_check_faults PRIVATE LEANTWIN_FAULTS)
target_link_libraries(leantwin_check_faults PRIVATE leantwin_term TBB::tbb)

add_executable(leantwin-faults EXCLUDE_FROM_ALL ${PROJECT_SOURCE_DIR}/tools/cli/main.cpp)
target_link_libraries(leantwin-faults PRIVATE leantwin_check_faults
                      $<TARGET_PROPERTY:leantwin,LINK_LIBRARIES>)
