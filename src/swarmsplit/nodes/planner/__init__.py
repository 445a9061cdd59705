"""The planner: decides the teams of each round, and publishes them."""
