leantwin_folder(spec PkgConfig::GMP fmt::fmt)
