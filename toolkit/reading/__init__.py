"""From files and frames, as people save them, to books and curves."""
