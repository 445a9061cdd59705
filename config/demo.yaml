# 24 robots, four floors, all three controllers, and one arena in which robots get in each
# other's way. The curves start from the paper's Tables I and II.
robots: 24
rounds: 3
seed: 1
tasks:
  - name: north_field
    curve: {type: jury, p: 0.6017}
    world: checkerboard_52
    controller: centralized

  - name: crowded_yard
    curve: {type: usl, alpha: 0.675, beta: 0.0016, k: 0.6093}
    world: checkerboard_53
    controller: centralized
    interference: true

  - name: striped_hall
    curve: {type: jury, p: 0.5698}
    world: striped_52
    controller: decentralized

  - name: south_field
    curve: {type: jury, p: 0.8069}
    world: checkerboard_55
    controller: iterative
