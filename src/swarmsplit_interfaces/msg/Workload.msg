# The work at one task, from any node. It holds until the next report, or until it is stale.

string task        # The task's name.
float64 waiting    # The jobs that nobody has begun.
float64 arrivals   # Their recent rate of arrival, in the mission's unit. 0 needs has_arrivals.
bool has_arrivals  # Whether an arrivals of 0 means that none arrive, and not that it is unknown.
bool rate_only     # Whether waiting is to be ignored. Such a report does not go stale.
float64 age        # Seconds since these figures were taken, for a report that is repeated.
