# The stations and the transport tasks of a building. Its map is an OccupancyGrid on site/map.

Station[] stations  # All of the site's.
string[] tasks      # The tasks' names.
uint32[] sources    # By task, the index of the station at which it loads,
uint32[] targets    # and of that at which it unloads.
float64 radius      # A robot's, in metres.
bool simulated      # Whether the robots are bodies in PyBullet.
