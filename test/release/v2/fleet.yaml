# A real fleet with types, whose robots have software of their own.
robots: {lifter: [x], cart: [y, z]}
rounds: 2
objective: sum
tasks:
  - {name: a, curve: {type: linear, lambda: 0.5, k: 9}, controller: external, skill: {cart: 0}}
  - {name: b, curve: {type: linear, lambda: 0.5, k: 9}, controller: external, skill: {cart: 0.8}}
