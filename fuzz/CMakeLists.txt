leantwin_folder(fuzz leantwin_check leantwin_io leantwin_translate)

find_package(simdjson REQUIRED)
target_link_libraries(leantwin_fuzz PUBLIC simdjson::simdjson)
