# A snapshot of a site for viewers. Tasks go by their index in Site.

uint8 IDLE = 0     # It has no order.
uint8 DRIVING = 1  # It drives or turns.
uint8 WAITING = 2  # Traffic holds it up.
uint8 QUEUING = 3  # It waits for its turn at a station.
uint8 LOADING = 4  # It loads or unloads.
uint8 STOPPED = 5  # It is lost, stopped or in trouble.

uint32 round         # Counted from 1.
float64 time         # Seconds since the run began, or on a real fleet since its node did.
string[] robots      # Those on the floor. The next six arrays go by robot.
float32[] x          # Metres on the map.
float32[] y          # Likewise.
float32[] heading    # Radians, anticlockwise from the x axis.
int32[] tasks        # The task that it works for, or -1.
uint8[] states       # One of the constants above.
uint8[] loaded       # 1 if it carries a load.
float64[] orders     # By task, the orders that nobody has begun; -1 if that is not known.
float64[] delivered  # By task, the deliveries since time 0.
uint32 contacts      # In PyBullet, the steps so far in which a robot touched anything.
