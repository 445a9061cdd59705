# A made-up depot of 36 by 20 m, in the format of ROS's map_server.
image: depot.png
resolution: 0.05
origin: [-0.1, -0.1, 0.0]
negate: 0
occupied_thresh: 0.65
free_thresh: 0.196
