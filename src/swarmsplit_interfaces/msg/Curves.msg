# The refitted curves. They close a round: the planner answers with the next plan.

uint64 planner        # From the plan that this answers; other planners ignore it.
uint32 round          # The last round whose outcomes are all in; 0 before the first.
Estimate[] estimates  # One for each task served in that round.
