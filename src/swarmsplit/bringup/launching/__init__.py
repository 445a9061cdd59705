"""What the launch files share. Only ``ros2 launch`` imports this.

``ros2`` may run under the system's Python, which lacks what pip installed. So this package needs
only ROS and the standard library, and does all else through the installed ``swarmsplit`` command.
"""
