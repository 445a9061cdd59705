"""Topics, ROS names, and records as messages and back. Nothing here loads rclpy."""
