# A simulated robot's answer to Senses.

uint64 planner     # From the Senses that it answers.
uint32 round       # Likewise.
uint32 step        # Likewise.
float64 linear     # Forward speed, in metres a second.
float64 angular    # Turn rate, in radians a second; positive is left.
uint32 votes_cast  # The votes that it has sent in this round, this step's included.
Ballot ballot      # Where it stands, so that the arena can tell when the team agrees.
uint32 samples     # The floor samples behind its first opinion.
