# A robot's ballot, sent to its teammates whenever it changes. Hardware also repeats it.

uint64 planner   # From the plan that the robot follows.
uint32 round     # Likewise.
string task      # The task's name.
string robot     # The sender's name.
uint32 sequence  # Counts the sender's votes in this round, from 1.
uint32 step      # The steps that the sender has taken in this round.
Ballot ballot    # Where it stands.
uint32 samples   # The floor samples behind its first opinion.
bool has_pose    # Whether x and y are set. Hardware uses them to apply the radio range.
float64 x        # The sender's position on the fleet's map, in metres.
float64 y        # Likewise.
