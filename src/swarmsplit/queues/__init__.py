"""Jobs that arrive and wait, and the teams that keep them fewest. See docs/theory/queues.md.

Rates and durations here are in the mission's unit of time, unless they are called seconds.
"""
