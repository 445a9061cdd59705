"""PyBullet, without what it prints from C."""

from swarmsplit.files.quiet import silenced

__all__ = ["pybullet", "silenced"]

with silenced():
    import pybullet
