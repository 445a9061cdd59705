version: 1
robots:
  lifter: [x]
  cart: [y, z]
objective: sum
rounds: 2
tasks:
- name: a
  curve: {type: usl, alpha: 0.3213, beta: 0.0, k: 9.724}
  skill: {cart: 0.0}
  controller: external
- name: b
  curve: {type: usl, alpha: 0.2583, beta: 0.0, k: 10.54}
  skill: {cart: 0.8}
  controller: external
