# What a simulated team senses at one step. Arrays go by seat, and each robot gets only its share.

uint64 planner       # From the plan that the arena follows.
uint32 round         # Likewise.
uint32 step          # Counted from 1.
float32[] ranges     # Three a seat: metres to an obstacle right, ahead and left; inf where clear.
uint8[] on_white     # The ground sensor: 1 on white, 0 on black.
uint8[] present      # 1, or 0 for a robot that is lost.
uint8[] in_range     # Who is within whose radio range: a row of bits a seat, each row filled up
                     # to whole bytes, highest bit first. Empty if all hear all.
uint32[] votes_cast  # The votes sent before this step. A robot waits for them all before it answers.
