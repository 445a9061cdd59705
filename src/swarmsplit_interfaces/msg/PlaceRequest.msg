# A real robot asks for a place at a station, and repeats that for as long as it needs the place.

string robot   # Its name.
uint64 number  # Changes with each new request.
string task    # The task that it works for.
bool loaded    # If so it needs the task's target, and else its source.
bool parking   # It has no more work, and needs only a spot out of the way.
bool arrived   # It stands where it was sent.
