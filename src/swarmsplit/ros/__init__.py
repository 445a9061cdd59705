"""What every node shares: its parameters, its base class, and the life of its process."""
