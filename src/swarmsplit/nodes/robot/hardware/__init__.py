"""A real robot's body, on ROS time and on standard topics in the robot's namespace."""
