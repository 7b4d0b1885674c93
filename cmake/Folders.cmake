# In a unity build, each folder's sources are compiled as one, so file-local names must differ
# within a folder.
function(leantwin_unite target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    get_filename_component(folder ${source} DIRECTORY)
    get_filename_component(group "${folder}" NAME)
    set_source_files_properties(${source} TARGET_DIRECTORY ${target}
                                PROPERTIES UNITY_GROUP "in_${group}")
  endforeach()
endfunction()

# Compiles each small subfolder in its parent's unit, since a unit of its own would parse the same
# headers again.
function(leantwin_unite_with_parent target)
  foreach(folder IN LISTS ARGN)
    file(GLOB sources ${folder}/*.cpp)
    get_filename_component(parent ${folder} DIRECTORY)
    set_source_files_properties(${sources} TARGET_DIRECTORY ${target}
                                PROPERTIES UNITY_GROUP "in_${parent}")
  endforeach()
endfunction()

# Makes the library leantwin_<name> from every source below the current folder.
function(leantwin_folder name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  if(NOT sources)
    add_library(leantwin_${name} INTERFACE)
    target_link_libraries(leantwin_${name} INTERFACE ${ARGN})
    return()
  endif()
  add_library(leantwin_${name} STATIC ${sources})
  leantwin_unite(leantwin_${name})
  target_include_directories(leantwin_${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  target_link_libraries(leantwin_${name} PUBLIC ${ARGN})
endfunction()

# Lets the sources of `target` include the text of `source`, as a raw string literal named `header`.
function(leantwin_embed target source header)
  set(folder ${CMAKE_CURRENT_BINARY_DIR}/embedded)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${source})
  file(READ ${source} text)
  file(CONFIGURE OUTPUT ${folder}/${header} CONTENT "R\"embedded(@text@)embedded\"\n" @ONLY)
  target_include_directories(${target} PRIVATE ${folder})
endfunction()

# Makes the program test_<name> from every source below tests/<folder>.
function(leantwin_tests name folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/tests/${folder}/*_test.cpp)
  if(NOT sources)
    return()
  endif()
  add_executable(test_${name} ${sources})
  leantwin_unite(test_${name})
  target_link_libraries(test_${name} PRIVATE ${ARGN} GTest::gtest_main rapidcheck)
  target_compile_definitions(test_${name} PRIVATE LEANTWIN_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  gtest_discover_tests(test_${name} DISCOVERY_MODE PRE_TEST
                       PROPERTIES ENVIRONMENT "RC_PARAMS=seed=1")
endfunction()
