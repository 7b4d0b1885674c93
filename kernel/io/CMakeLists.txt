find_package(simdjson REQUIRED)
pkg_check_modules(COMPRESSION REQUIRED IMPORTED_TARGET zlib liblzma libzstd)

leantwin_folder(io leantwin_term)
target_link_libraries(leantwin_io PRIVATE simdjson::simdjson PkgConfig::COMPRESSION)
leantwin_embed(leantwin_io twin/Prelude.twin prelude_text.inc)
