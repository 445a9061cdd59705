# What has been learned about one task's curve.

string task          # The task's name.
Curve curve          # The best estimate.
Curve next_curve     # The curve for the next plan, which explores while unsure.
uint64[] sizes       # Team sizes at which the band is given.
float64[] low        # The lower edge of the 95% band of performance, by size.
float64[] high       # Its upper edge.
uint32 observations  # How much data the estimate rests on.
bool retrograde      # Whether larger teams have been seen to do worse.
