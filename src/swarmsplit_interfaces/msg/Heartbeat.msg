# A robot announces itself with its first heartbeat, and is lost when they stop.

uint8 IDLE = 0        # It has no work.
uint8 TRAVELLING = 1  # It waits to reach its arena, or for an operator's call.
uint8 WORKING = 2     # It is at its task.
uint8 STOPPED = 3     # It has a task, but an emergency stop or some trouble holds it.

string robot     # Its name: any text, unique in the fleet.
uint64 token     # Drawn at random when its software starts. Plans repeat it.
uint8 state      # IDLE, TRAVELLING, WORKING or STOPPED.
bool has_pose    # Whether x, y and heading are set.
float64 x        # Its position on the fleet's map, in metres.
float64 y        # Likewise.
float64 heading  # Radians, anticlockwise from the map's x axis.
bool waiting     # It stands still on purpose: for an operator, or for its team.
string trouble   # What is wrong and how to mend it, for people; empty if all is well.
uint8 hold       # Plan.PAUSED or STOPPED, once it stands still for that reason.
bool charging    # Its battery is low, so it takes no task until that is charged.
string type      # Its type in the mission. Empty if its name tells, or the fleet has one type.
bool has_battery # Whether battery is set.
float64 battery  # The charge that is left, from 0 to 1.
