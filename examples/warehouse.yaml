# Five zones, with curves from a spreadsheet and a day's orders. warehouse.py runs this with a
# made-up fleet.
robots:
  cart: {count: 28, cost: 0.4}
  lifter: 12
objective: wait
unit: orders/hour
rounds: forever
round_time: 300
move_time: 10
learning: {half_life: 100}
tasks:
  - name: receiving
    curve: {fit: zones.csv, where: {zone: receiving}}
    demand: {"06:00": 150, "10:00": 70, "12:00": 20, "13:00": 70, "18:00": 30}
    skill: {cart: 0}  # Only lifters take pallets off the lorries.
    controller: external
    position: [4, 12]
    area: [8, 6]
  - name: aisles
    curve: {fit: zones.csv, where: {zone: aisles}}
    demand: {"06:00": 90, "10:00": 190, "12:00": 50, "13:00": 150, "18:00": 90, "22:00": 50}
    skill: {lifter: 0.6}
    controller: external
    position: [17, 9]
    area: [14, 12]
  - name: packing
    curve: {fit: zones.csv, where: {zone: packing}}
    demand: {"06:00": 50, "12:00": 30, "13:00": 90, "15:00": 135, "18:00": 80, "22:00": 40}
    controller: external
    position: [30, 12]
    area: [8, 6]
  - name: cold store
    curve: {fit: zones.csv, where: {zone: cold store}}
    demand: {"06:00": 60, "13:00": 40, "18:00": 20}
    controller: external
    position: [4, 4.5]
    area: [8, 5]
  - name: shipping
    curve: {fit: zones.csv, where: {zone: shipping}}
    demand: {"06:00": 40, "15:00": 90, "18:00": 170, "22:00": 30}
    skill: {cart: 0.7}
    controller: external
    position: [30, 4.5]
    area: [8, 5]
