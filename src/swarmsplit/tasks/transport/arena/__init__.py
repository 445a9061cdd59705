"""A site in PyBullet: bodies that drive themselves, under the batch engine's traffic rules.

``control`` asks the engine for each robot's next moves, and ``right_of_way`` says how far along
them it may drive now. The robot does the rest, in ``steering``. ``site_arena`` joins them up.
"""
