"""A real robot's body, on the wall clock and on standard topics in the robot's namespace."""
