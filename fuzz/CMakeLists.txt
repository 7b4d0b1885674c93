leantwin_folder(fuzz leantwin_check leantwin_io leantwin_translate)

find_package(simdjson REQUIRED)
target_link_libraries(leantwin_fuzz PUBLIC simdjson::simdjson)
leantwin_embed(leantwin_fuzz targets/Driver.lean driver_text.inc)
leantwin_embed(leantwin_fuzz escalate/Lemmas.twin lemmas_text.inc)
