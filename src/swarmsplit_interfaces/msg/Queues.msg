# The queues of a simulated site at the end of a round. The planner waits for them.

uint32 round          # Counted from 1.
float64 time          # The simulated local clock, in seconds.
Workload[] workloads  # One for each task that has a demand.
