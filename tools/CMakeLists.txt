find_package(CLI11 REQUIRED)

# All but `main`, so that a second program can be linked with another build of the kernel.
file(GLOB sources CONFIGURE_DEPENDS cli/*.cpp)
list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
add_library(leantwin_cli STATIC ${sources})
leantwin_unite(leantwin_cli)
set_source_files_properties(cli/parser.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_link_libraries(leantwin_cli PUBLIC leantwin_fuzz PRIVATE CLI11::CLI11)
target_compile_definitions(leantwin_cli PRIVATE LEANTWIN_VERSION="${PROJECT_VERSION}")
set_source_files_properties(cli/shared_options.cpp PROPERTIES
                            COMPILE_DEFINITIONS LEANTWIN_CORPUS_DIR="${PROJECT_SOURCE_DIR}/corpus")

add_executable(leantwin cli/main.cpp)
target_link_libraries(leantwin PRIVATE leantwin_cli)
