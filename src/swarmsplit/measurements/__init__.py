"""From a table to checked measurements: its cells and layout (``reading``), roles and groups."""
