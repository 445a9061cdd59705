# A snapshot of one simulated arena for viewers, sent at a capped rate. Arrays go by robot.

uint32 round          # Counted from 1.
string task           # The task's name.
uint32 step           # The steps taken in this round.
float64 time          # The same in simulated seconds.
string[] robots       # The robots in the arena.
float32[] x           # Metres from the floor's lower left corner.
float32[] y           # Likewise.
float32[] heading     # Radians, anticlockwise from the x axis.
uint8[] opinions      # Ballot.NONE, BLACK or WHITE.
float32[] ranges      # Three a robot, as in Senses.
float32 body_radius   # Metres from a robot's centre to where its rays start.
float32 sensor_range  # The length of a ray, in metres.
float32 radio_range   # How far a vote carries, in metres; inf if all hear all.
