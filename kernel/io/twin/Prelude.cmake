# Embeds Prelude.twin in leantwin_io, as a raw string literal that prelude.cpp includes.
set(prelude_source ${CMAKE_CURRENT_LIST_DIR}/Prelude.twin)
set(prelude_folder ${CMAKE_CURRENT_BINARY_DIR}/embedded)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${prelude_source})
file(READ ${prelude_source} prelude_text)
file(CONFIGURE OUTPUT ${prelude_folder}/prelude_text.inc
     CONTENT "R\"twin(@prelude_text@)twin\"\n" @ONLY)
target_include_directories(leantwin_io PRIVATE ${prelude_folder})
