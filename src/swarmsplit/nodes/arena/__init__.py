"""The arena: one task's PyBullet world, stepped in lockstep or in real time."""
