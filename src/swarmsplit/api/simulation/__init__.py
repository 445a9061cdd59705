"""``simulate``: what is asked for, its results, and the files that they are written to."""
