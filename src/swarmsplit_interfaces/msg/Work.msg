# What is known of an external or a transport task's work in one round. A figure of -1 is not known.

float64 time           # When the round ended: seconds since 1970, on the base's local clock.
float64 seconds        # How long it lasted. With 0, nothing here is known.
float64 busy           # The share of the round in which the team's robots had work.
float64 waiting        # The jobs that waited at its end.
float64 least_waiting  # The fewest that were reported during it.
float64 arrivals       # The rate at which jobs arrived, in the mission's unit.
float64 waited         # The seconds for which jobs waited in it, added up. Here 0 is not known.
