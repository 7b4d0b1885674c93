leantwin_folder(check leantwin_term TBB::tbb)
