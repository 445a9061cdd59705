"""What the commands call: functions and their results. ``swarmsplit`` exports the public ones."""
