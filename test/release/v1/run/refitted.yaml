version: 1
robots: [ada, bo, cy, R2 D2, eve, flo, gus, hal, ivy]
epsilon: 0.001
rounds: 2
seed: 7
model: {explore_min: 30, explore_max: 60, vote_interval: 20, timeout: 3000}
learning: {prior_strength: 20.0, half_life: 50.0}
tasks:
- name: Halle Süd 2
  curve: {type: jury, p: 0.6239, rho: 0.053}
  world:
    pattern: checkerboard
    fill: 0.6
    size: [16, 16]
    seed: 3
  position: [1.5, -2.0]
- name: yard
  curve: {type: usl, alpha: 0.6783, beta: 0.0, k: 0.6114}
  weight: 2.0
  max_robots: 3
  world:
    rows: ['####............', '####............', '......##........', '......##..##....', '..........##....',
      '##..............', '##......####....', '........####....', '....##..........', '....##........##',
      '..............##', '................']
  controller: iterative
  interference: true
- name: dock
  curve:
    type: table
    values: [0.683785, 0.765735, 0.81662]
  min_robots: 2
  world:
    pattern: striped
    fill: 0.7
    size: [12, 12]
  controller: decentralized
