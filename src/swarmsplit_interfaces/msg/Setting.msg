# One named number: a parameter of a curve, or a setting of the robot model.

string name    # The key that a mission file uses, such as "p" or "timeout".
float64 value  # Its value, in the units that a mission file uses.
