robots:
  lifter: 12
  cart: {count: 28, cost: 0.4}
objective: sum
move_cost: 2
tasks:
  - {name: pallets, curve: {type: usl, alpha: 0.05, beta: 0.002, k: 22}, skill: {cart: 0}, demand: 120}
  - {name: picking, curve: {type: usl, alpha: 0.03, beta: 0.001, k: 12}, skill: {cart: 0.8}}
  - {name: returns, curve: {type: linear, lambda: 0.8, k: 9}, skill: {cart: 0.6}, min_robots: 0, max_robots: 20}
  - {name: inspect, curve: {type: jury, p: {lifter: 0.8, cart: 0.6}}, weight: 60, max_robots: 9}
