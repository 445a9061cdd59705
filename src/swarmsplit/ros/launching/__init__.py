"""What the launch files share. Only ``ros2 launch`` imports this."""
