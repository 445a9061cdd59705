# A mixed fleet, with each key that came with types, and a rule of its own.
version: 1
robots:
  lifter: {names: [ada, "R2 D2", cy], cost: 2.5}
  cart: {count: 6, cost: 0.4, sensor_error: 0.2}
rounds: 2
seed: 11
objective: sum
move_cost: 0.002
model: {explore_min: 30, explore_max: 60, vote_interval: 20, timeout: 3000}
tasks:
  - name: Halle Süd 2
    curve: {type: jury, p: {lifter: 0.8, cart: 0.6}}
    world: {pattern: checkerboard, fill: 0.7, size: [16, 16], seed: 3}
    min_robots: 3
    weight: 2
  - name: yard
    curve: {type: usl, alpha: 0.675, beta: 0.0016, k: 0.6}
    world: yard.yaml
    skill: {cart: 0.8}
    demand: 0.7
    controller: gossip
  - name: dock
    curve: {type: jury, p: 0.7}
    world: {pattern: striped, fill: 0.3, size: [16, 16]}
    skill: {lifter: 0}
    controller: decentralized
  - name: spare
    curve: {type: jury, p: 0.55}
    world: yard.yaml
    min_robots: 0
    weight: 0.001
