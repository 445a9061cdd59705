# What the simulated robots on a site sense at one step, and their right of way. Arrays go by seat.

uint64 planner     # From the plan that the site follows.
uint32 round       # Likewise.
uint32 step        # Counted from 1 in each round.
float64 seconds    # The length of the step.
float64 speed      # The vehicle's top speed, in metres a second,
float64 turn_rate  # and in radians a second.
string[] robots    # Empty for one that is lost.
float64[] poses    # Three a seat: x, y and heading on the map.
float64[] ranges   # Three a seat: metres to an obstacle ahead of its right, middle and left; or inf.
float64[] ways     # Three a seat: the x and y to head for, and the metres that it may drive.
