# The refitted curves. They close a round: the planner answers with the next plan.

uint32 round          # The last round whose outcomes are all in; 0 before the first.
Estimate[] estimates  # One for each task served in that round.
