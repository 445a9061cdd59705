# A made-up depot. `swarmsplit map depot --plot floor.png` draws it.
robots: 24
objective: wait
site:
  map: ../maps/depot.yaml
  vehicle: {radius: 0.3, speed: 1.0, turn_rate: 90, load_time: 10, unload_time: 10}
  stations:
    inbound: [[1.0, 13.0], [1.0, 15.5], [1.0, 18.0]]
    outbound: [[1.0, 3.0], [1.0, 6.5]]
    racks: {area: [9, 0, 26, 10]}
    cold room: {area: [31, 12.5, 36, 20]}
    packing: [[34.0, 2.4], [34.0, 5.4], [34.0, 8.4]]
tasks:
  - {name: putaway, from: inbound, to: racks, demand: 200}
  - {name: chilled, from: inbound, to: cold room, demand: 90}
  - {name: picking, from: racks, to: packing, demand: 240}
  - {name: shipping, from: packing, to: outbound, demand: 150}
