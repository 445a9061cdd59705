# Two easy floors, one mostly white and one mostly black, and brief explorations.
robots: 6
rounds: 3
model: {explore_min: 250, explore_max: 350}
learning: false
tasks:
  - name: hall
    curve: {type: jury, p: 0.8}
    world: {pattern: checkerboard, fill: 0.85, size: 24}
    position: [0, 0]
    area: [2.4, 2.4]
  - name: yard
    curve: {type: jury, p: 0.8}
    world: {pattern: checkerboard, fill: 0.15, size: 24}
    position: [4, 0]
    area: [2.4, 2.4]
