"""What a run produces (plans, votes, outcomes, refitted curves), and the folder that keeps it."""
