# The robot node on an e-puck with the driver of webots_ros2; choose it with robot:=epuck.
# Not tried on a real one, nor in Webots.
#
# The driver's topics are absolute, so a namespace alone leaves all robots on one /scan and one
# /cmd_vel. Give each robot's driver and epuck_node a namespace, and these remaps:
#   -r /scan:=scan -r /odom:=odom -r /cmd_vel:=cmd_vel -r /ground:=ground -r /tof:=tof
#   -r /ps0:=ps0 -r /ps1:=ps1 -r /ps2:=ps2 -r /ps3:=ps3
#   -r /ps4:=ps4 -r /ps5:=ps5 -r /ps6:=ps6 -r /ps7:=ps7
# Its launch file maps the controller to /cmd_vel and /odom; map it into the namespace instead.
/**:
  ros__parameters:
    # The model's speed becomes 0.05 m/s, and a floor tile is 5 cm wide.
    metres_per_unit: 0.05
    # Its base takes TwistStamped on Jazzy, and Twist on Humble.
    stamped: true
    # The scan is made from the distance sensors, and measured from the robot's centre.
    scan_offset: 0.035
    # Its model has no ground sensor. Put E-puckGroundSensors in its groundSensorsSlot, and give the
    # device gs1 the topicName /ground in the driver's URDF. That is a Range, which reads up to
    # 0.016 on black, and less the lighter the floor is.
    ground_threshold: 0.01
