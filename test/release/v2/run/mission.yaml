version: 1
robots:
  lifter:
    names: [ada, R2 D2, cy]
    cost: 2.5
  cart: {count: 6, cost: 0.4, sensor_error: 0.2}
move_cost: 0.002
objective: sum
rounds: 2
seed: 11
model: {explore_min: 30, explore_max: 60, vote_interval: 20, timeout: 3000}
tasks:
- name: Halle Süd 2
  curve:
    type: jury
    p: {lifter: 0.8, cart: 0.6}
  weight: 2.0
  min_robots: 3
  world:
    pattern: checkerboard
    fill: 0.7
    size: [16, 16]
    seed: 3
- name: yard
  curve: {type: usl, alpha: 0.675, beta: 0.0016, k: 0.6}
  demand: 0.7
  skill: {cart: 0.8}
  world: &id001
    rows: ['####............', '####............', '......##........', '......##..##....', '..........##....',
      '##..............', '##......####....', '........####....', '....##..........', '....##........##',
      '..............##', '................']
  controller: {rule: gossip}
- name: dock
  curve: {type: jury, p: 0.7}
  skill: {lifter: 0.0}
  world:
    pattern: striped
    fill: 0.3
    size: [16, 16]
  controller: decentralized
- name: spare
  curve: {type: jury, p: 0.55}
  weight: 0.001
  min_robots: 0
  world: *id001
