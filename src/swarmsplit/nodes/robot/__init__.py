"""The robot: follows the plan, samples the floor and votes, in simulation or on hardware."""
