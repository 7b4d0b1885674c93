leantwin_folder(term PkgConfig::GMP fmt::fmt)
