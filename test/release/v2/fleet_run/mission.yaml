version: 1
robots:
  lifter: [x]
  cart: [y, z]
objective: sum
rounds: 2
tasks:
- name: a
  curve: {type: linear, lambda: 0.5, k: 9.0}
  skill: {cart: 0.0}
  controller: external
- name: b
  curve: {type: linear, lambda: 0.5, k: 9.0}
  skill: {cart: 0.8}
  controller: external
