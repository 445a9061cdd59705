"""What a mission file says: reading it, checking it and writing it."""
