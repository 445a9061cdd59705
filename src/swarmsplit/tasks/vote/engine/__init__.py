"""The batch engine: the robot's own rules, compiled by Numba, and exact geometry for the arena.

It ends each trial just as stepping every ``Robot`` would, but skips the steps in which nothing can
happen. ``voting`` jumps from vote to vote. In between, robots that cannot meet jump from event to
event on their own (``roaming``); those that can are moved together, and wake only when their
sensors change (``crowding``, with ``neighbours`` and ``lanes``).
"""
