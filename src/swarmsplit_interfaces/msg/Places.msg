# Where each real robot that has asked may go. A robot stops if these stop coming. Arrays go by robot.

float64 load_time    # The vehicle's, in seconds.
float64 unload_time  # Likewise.
string[] robots      # Those that have somewhere to go.
uint64[] numbers     # From the PlaceRequest that is answered.
float64[] x          # Metres on the map.
float64[] y          # Likewise.
uint8[] at_station   # 1 for a place of the station, and 0 for a spot at which to wait.
