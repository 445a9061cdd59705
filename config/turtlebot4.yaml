# The robot node on a TurtleBot4; choose it with robot:=turtlebot4. Not tried on a real one.
/**:
  ros__parameters:
    # Its base takes TwistStamped on Jazzy, and Twist on Humble.
    stamped: true
    # The scanner is turned by 90°, and sits about 0.2 m behind the front of the rim.
    scan_yaw: 1.5708
    scan_offset: 0.2
    sensor_timeout: 0.6
    # Add a ground sensor that publishes Illuminance or Range on `ground`, and set this half way
    # between its readings on black and on white.
    ground_threshold: 0.5
