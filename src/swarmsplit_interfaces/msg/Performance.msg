# The result of an external task, such as foraging, from any node. The first of a round
# counts, or with round_time the last. Repeat it until the round is over, in case the monitor is restarting.

uint32 round         # From the plan.
string task          # The task's name.
uint32 team_size     # The robots that did the work.
float64 performance  # In the units of the task's curve; 0 or more.
string robot         # If set, performance is this robot's share alone, and team_size is ignored.
bool has_busy        # Whether busy is set.
float64 busy         # The share of the round, from 0 to 1, in which the robot or team had work.
