# Tiles scattered at random, anew for each trial unless a seed is given. 55% of the floor is white.
version: 1
pattern: checkerboard
fill: 0.55
size: [36, 36]
