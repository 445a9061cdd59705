# The floor of one simulated arena in one round.

uint32 round       # Counted from 1.
string task        # The task's name.
uint32 width       # Tiles along x.
uint32 height      # Tiles along y.
float64 tile_size  # The side of a tile, in metres.
uint8[] tiles      # 1 for white, 0 for black; row by row from the lower left corner.
uint8 truth        # The prevailing colour: Ballot.BLACK or WHITE.
