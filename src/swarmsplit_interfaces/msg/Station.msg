# Where robots load or unload: some places, or an area. Metres on the site's map.

string name     # Any text; unique within a site.
float64[] x     # Its places. Empty for an area.
float64[] y     # Likewise.
float64[] area  # Left, bottom, right and top. Empty if it has places.
