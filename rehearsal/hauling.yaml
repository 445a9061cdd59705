# TurtleBots in an empty hall. Both tasks unload at one place, so robots must take turns.
robots: 3
rounds: 3
round_time: 100
site:
  map: hall.map
  vehicle: {radius: 0.105, speed: 0.2, turn_rate: 86, load_time: 3, unload_time: 3}
  stations:
    shelf: [[1.5, 2.5], [1.5, 4.5]]
    bench: [5.5, 3.5]
    door: [3.5, 2.5]
tasks:
  - {name: parts, from: shelf, to: door}
  - {name: tools, from: bench, to: door}
