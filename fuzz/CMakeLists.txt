leantwin_folder(fuzz leantwin_check leantwin_io leantwin_translate)
leantwin_unite_with_parent(leantwin_fuzz escalate/constructions reduce/passes targets/protocol)

find_package(simdjson REQUIRED)
target_link_libraries(leantwin_fuzz PUBLIC simdjson::simdjson)
leantwin_embed(leantwin_fuzz targets/protocol/Driver.lean driver_text.inc)
leantwin_embed(leantwin_fuzz escalate/Lemmas.twin lemmas_text.inc)
