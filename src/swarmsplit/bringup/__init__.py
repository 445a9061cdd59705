"""Starting a mission: as supervised processes, under ``ros2 launch``, or in one process."""
