"""The simulated site: all transport teams in one PyBullet world, in lockstep."""
