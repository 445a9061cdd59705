# One job.

string name                      # Any text; unique within a mission.
Curve curve                      # Its scalability curve.
float64 weight 1.0               # Its weight in the objective; above 0.
uint64 min_robots 1              # The smallest team allowed; 0 needs the sum objective.
uint64 max_robots 0              # The largest team allowed; 0 sets no limit.
string controller "centralized"  # A name, "external", or a rule as in "bayes(prior=25)".
bool interference                # Whether simulated robots see and block each other.
bool has_position                # Whether x and y are set.
float64 x                        # The arena's centre on the fleet's map, in metres.
float64 y                        # Likewise.
float64 width                    # The area around that centre, in metres; 0 for the default.
float64 height                   # Likewise.
Setting[] skills                 # By type of robot, its skill: 1 if not listed, and 0 bars it.
float64 demand                   # The most performance that counts; 0 sets no limit.
float64[] schedule_times         # Seconds after local midnight, rising, at which the demand changes.
float64[] schedule_demands       # The demand from each of them on, in place of demand. 0 is no work.
