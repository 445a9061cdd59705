# Four rectangles, black and white in turn. 52% of the floor is white.
version: 1
pattern: rectangles
fill: 0.52
size: [36, 36]
