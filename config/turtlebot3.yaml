# The robot node on a TurtleBot3 Burger; choose it with robot:=turtlebot3. Not tried on a real one.
/**:
  ros__parameters:
    # The model's speeds become 0.1 m/s and 0.52 rad/s; a Burger's limits are 0.22 and 2.84.
    metres_per_unit: 0.1
    seconds_per_step: 0.1
    # Its base takes TwistStamped on Jazzy, and Twist on Humble.
    stamped: true
    base_frame: base_link
    # The scanner turns five times a second, and sits about 0.1 m inside the rim. An LDS-02 gives
    # NaN for no echo; where it may see no wall at all, add scan_nan_is_clear: true.
    sensor_timeout: 0.6
    scan_offset: 0.1
    # Its percentage is the voltage, from 10.5 V to 12.3 V. It cuts its motors at 11.0 V, or 28%, so
    # it must leave well before that. This is 11.3 V.
    battery_low: 0.45
    # A TurtleBot3 has no ground sensor. Add one that publishes Illuminance or Range on `ground`,
    # and set this half way between its readings on black and on white.
    ground_threshold: 0.5
