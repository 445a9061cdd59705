"""How results are shown: as sentences and tables in a terminal or a notebook, and as JSON."""
