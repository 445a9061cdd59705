# What one simulated robot senses at one step. It answers with a Drive.

uint8 ABSENT = 0        # That seat's robot is lost, or is this robot itself.
uint8 OUT_OF_RANGE = 1  # It is beyond radio range.
uint8 IN_RANGE = 2      # It is within radio range.

uint64 planner       # From the plan that the arena follows.
uint32 round         # Likewise.
uint32 step          # Counted from 1.
float32[3] ranges    # Metres to an obstacle to the right, ahead and left; inf where clear.
bool on_white        # The ground sensor.
uint8[] links        # By seat: ABSENT, OUT_OF_RANGE or IN_RANGE.
uint32[] votes_cast  # By seat, the votes sent before this step. The robot waits for them all.
