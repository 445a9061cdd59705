# Who works on what in one round.

uint8 RUNNING = 0  # Robots work.
uint8 PAUSED = 1   # Robots stand still, the round's clock too, and no round starts.
uint8 STOPPED = 2  # The same, as an emergency stop.

uint64 planner       # A random number that names this mission; a restart keeps it.
uint32 revision      # Grows with every plan of this planner; the highest one holds.
uint32 round         # Counted from 1.
Team[] teams         # One for each task that is served.
string[] idle        # Robots in no team.
uint64[] heard       # The tokens of all robots present, by which they know a live planner.
Task[] unserved      # Tasks with no team, as the fleet is too small for their minimums.
string objective     # "product" or "sum" of the teams' performances, weighted.
float64 performance  # What that objective expects of these teams.
Setting[] model      # The robot model, as in a mission file's model section.
bool finished        # The mission is over: round was its last, and there are no teams.
uint8 hold           # RUNNING, PAUSED or STOPPED.
string[] types       # The mission's types of robot, in its order. Empty if it has none.
string[] idle_types  # With types, that of each idle robot; an empty text where it is not known.
bool least_waiting   # The mission's objective is wait. Then objective is "sum", of the work done.
string unit          # That of curves and demands, such as "orders/hour". Empty if not stated.
