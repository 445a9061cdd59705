"""The markers node, which shows the fleet in RViz.

messages ──► fleet_state ──► layout ──► floors, robots, labels, legend ──► shapes ──► markers
"""
