# How one team did in one round. Round and task identify it: a restart may repeat one.

uint64 planner          # From the plan that the team followed.
uint32 round            # Counted from 1.
string task             # The task's name.
uint32 team_size        # The robots that took part to the end.
uint8 decision          # Ballot.BLACK or WHITE; NONE after a time-out or if there was no vote.
uint8 truth             # The floor's prevailing colour; Ballot.NONE where nobody knows it.
bool correct            # Whether truth is known and decision equals it.
uint32 steps            # The steps until the decision or the time-out.
bool timed_out          # Whether the team ran out of time.
string[] robots         # The robots that took part to the end.
uint8[] first_opinions  # What each of them thought before it heard the others.
uint32[] samples        # The floor samples behind each first opinion.
bool has_performance    # Whether performance is set.
float64 performance     # What an external task reported.
Work work               # For an external task, its queue and how busy the team was.
