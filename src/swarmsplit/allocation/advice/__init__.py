"""How a plan compares: with larger teams, a larger fleet, rules of thumb and an earlier plan."""
