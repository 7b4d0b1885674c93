leantwin_folder(io leantwin_term)
