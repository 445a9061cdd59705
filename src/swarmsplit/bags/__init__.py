"""Bags in the rosbag2 format, read and written without ROS.

mcap_file, sqlite_file ──► storage ──► fleet ──► recording (read_bag), playlist
mcap_writer ──► writer ──► history (write_history), and the recorder node
"""

from swarmsplit.bags.history import write_history
from swarmsplit.bags.recording import Recording, read_bag

__all__ = ["Recording", "read_bag", "write_history"]
