# Goods come in for half an hour, and then go out. `swarmsplit run` shows the robots following.
robots: 12
objective: wait
rounds: 20
round_time: 180
site:
  map: ../maps/depot.yaml
  vehicle: {radius: 0.3, speed: 1.0, turn_rate: 90, load_time: 10, unload_time: 10}
  stations:
    inbound: [[1.0, 13.0], [1.0, 15.5], [1.0, 18.0]]
    racks: {area: [9, 0, 26, 10]}
    packing: [[34.0, 2.4], [34.0, 5.4], [34.0, 8.4]]
tasks:
  - {name: putaway, from: inbound, to: racks, demand: {"08:00": 340, "08:30": 60}}
  - {name: picking, from: racks, to: packing, demand: {"08:00": 60, "08:30": 340}}
