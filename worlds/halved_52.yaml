# One black part and one white part. 52% of the floor is white.
version: 1
pattern: halved
fill: 0.52
size: [36, 36]
