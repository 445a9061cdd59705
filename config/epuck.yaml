# The robot node on an e-puck with the driver of webots_ros2; choose it with robot:=epuck.
# Not tried on a real one, nor in Webots.
/**:
  ros__parameters:
    # The model's speed becomes 0.05 m/s, and a floor tile is 5 cm wide.
    metres_per_unit: 0.05
    # Its base takes TwistStamped on Jazzy, and Twist on Humble.
    stamped: true
    # The scan is made from the distance sensors, and measured from the robot's centre.
    scan_offset: 0.035
    # The ground sensors are an extra module. Set ground_topic to one of them, and this half way
    # between its readings on black and on white.
    ground_threshold: 0.5
