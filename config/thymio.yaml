# The robot node on a Thymio II with the driver jeguzzi/ros-thymio; choose it with robot:=thymio.
# Not tried on a real one.
/**:
  ros__parameters:
    stamped: false
    # The five front sensors, which reach 0.14 m. Some versions of the driver show a clear way as
    # an obstacle in proximity/laser, so that is not used.
    proximity_topics:
      - proximity/left
      - proximity/center_left
      - proximity/center
      - proximity/center_right
      - proximity/right
    # It has only odometry, which drifts. In a walled pen, add walls: true.
    # The driver gives 1 or +inf on black, and 0 or -inf on white. Its own parameter
    # ground.threshold sets the grey at which that changes: put it half-way between the two.
    ground_topic: ground/left
    ground_threshold: 0.5
    ground_inverted: true
