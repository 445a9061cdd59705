"""Missions without ROS: their files, the plan-run-refit loop, and the run folder."""
