"""Bags in the rosbag2 format, read and written without ROS.

    mcap_file, sqlite_file ──► storage ──► fleet ──► recording (read_bag), playlist
    split ──► writer ──► history (write_history), and the recorder node

Reading is our own, as it must forgive what a killed recorder leaves; writing is by ``rosbags``.
"""

from swarmsplit.ros.bags.history import write_history
from swarmsplit.ros.bags.recording import Recording, read_bag

__all__ = ["Recording", "read_bag", "write_history"]
