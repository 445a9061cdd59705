# The robot node on a TurtleBot4; choose it with robot:=turtlebot4. Not tried on a real one.
/**:
  ros__parameters:
    # Its base takes TwistStamped on Jazzy, and Twist on Humble.
    stamped: true
    # The scanner is turned by 90°, and sits about 0.2 m behind the front of the rim.
    scan_yaw: 1.5708
    scan_offset: 0.2
    sensor_timeout: 0.6
    # On its dock the scanner is off. Set `charger: [x, y, yaw]` to a pose that faces the dock from
    # about 0.7 m. These three need irobot_create_msgs, which a TurtleBot4 has.
    docked_topic: dock_status
    dock_action: dock
    undock_action: undock
    # Add a ground sensor that publishes Illuminance or Range on `ground`, and set this half way
    # between its readings on black and on white.
    ground_threshold: 0.5
