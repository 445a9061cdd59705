# A mission that uses every kind of curve and world that version 1 of the formats has.
version: 1
robots: [ada, bo, cy, "R2 D2", eve, flo, gus, hal, ivy]
rounds: 2
seed: 7
epsilon: 0.001
objective: product
model: {explore_min: 30, explore_max: 60, vote_interval: 20, timeout: 3000}
learning: {prior_strength: 20, half_life: 50, explore: true, ground_truth: true}
tasks:
  - name: Halle Süd 2
    curve: {type: jury, p: 0.6, rho: 0.05}
    world: {pattern: checkerboard, fill: 0.6, size: [16, 16], seed: 3}
    position: [1.5, -2]
  - name: yard
    curve: {type: usl, alpha: 0.675, beta: 0.0016, k: 0.6093}
    world: yard.yaml
    controller: iterative
    interference: true
    weight: 2
    max_robots: 3
  - name: dock
    curve: {type: table, values: [0.6, 0.7, 0.75]}
    world: {pattern: striped, fill: 0.7, size: 12}
    controller: decentralized
    min_robots: 2
