"""The voting task: floors, the random walk and the controllers.

A robot's rules (``walk``, ``belief`` and the controllers) are plain functions over small mutable
states. ``Robot`` calls them at every step; the batch engine compiles the same functions. So they
keep to what Numba understands: numbers, ``math`` and each other.
"""
