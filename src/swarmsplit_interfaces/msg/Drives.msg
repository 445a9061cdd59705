# The answers to one Senses, from those of the team's robots that share a process.

uint64 planner     # From the Senses that they answer.
uint32 round       # Likewise.
uint32 step        # Likewise.
uint32[] seats     # The robots that answer.
float64[] linear   # The forward speed of each, in metres a second.
float64[] angular  # The turn rate of each, in radians a second; positive is left.
Vote[] votes       # Copies of the votes that they cast in this step, so that the arena can count
                   # them, and tell when the team agrees.
