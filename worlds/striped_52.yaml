# Black and white stripes in turn. 52% of the floor is white.
version: 1
pattern: striped
fill: 0.52
size: [36, 36]
