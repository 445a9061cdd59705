"""One folder for each node. Its ``node.py`` talks to ROS; its decisions are made without ROS."""
