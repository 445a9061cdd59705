"""Simulators for the voting task: a PyBullet arena, a compiled batch engine, and sweeps."""
