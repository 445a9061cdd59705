"""The ROS 2 nodes, their bring-up, and bags.

    planner ── plan ──► arenas ◄─ senses, drives ► robots ◄─ votes ─► robots
       ▲                  │ results
       └──── curves ── monitor ── outcomes ──►

Nodes are thin: they turn messages into calls on the plain objects of :mod:`swarmsplit.mission`.
Importing this package does not import rclpy, so bags can be read without ROS.
"""
