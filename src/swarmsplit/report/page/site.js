// A site's figure: the map, where robots waited, the stations' queues, and robots by task and load.

const STOPPED = 255; // In place of a robot's task; see site.py.

class SiteArena extends Arena {
  show(step) {
    if (Math.min(step, this.tracks.end) === this.shown) return;
    this.frame = frameAt(this.tracks.steps, step);
    super.show(step);
    const { stations, queues, words } = this.tracks;
    stations.forEach((station, number) => this.drawLabel(station, words[queues[this.frame][number]]));
  }

  fit(side) {
    super.fit(side);
    this.radius = Math.max(this.tracks.radius * this.scale, 3); // Larger ones would seem to touch.
  }

  load(tracks) {
    super.load(tracks);
    this.marks = bytes(tracks.marks);
  }

  drawGround() {
    super.drawGround();
    const { pen, scale, height } = this;
    const fill = ([left, bottom, right, top], fillStyle) => {
      const box = [left * scale, height - top * scale, (right - left) * scale, (top - bottom) * scale];
      Object.assign(pen, { fillStyle }).fillRect(...box);
      return box;
    };
    for (const box of this.tracks.stations.flatMap((station) => station.boxes)) {
      Object.assign(pen, { strokeStyle: INK, lineWidth: 1 }).strokeRect(...fill(box, `${INK}0c`));
    }
    const { cell, waited } = this.tracks;
    for (const [x, y, share] of waited) fill([x, y, x + cell, y + cell], `rgba(200, 20, 40, ${share})`);
  }

  drawLabel({ name, boxes }, queue) {
    const { pen, scale } = this;
    const [left, , right, top] = boxes.reduce((a, b) => (b[3] > a[3] ? b : a));
    const text = queue ? `${name}: ${queue}` : name;
    pen.font = `600 ${this.width < 500 ? 9 : 12}px sans-serif`;
    const width = Math.min(pen.measureText(text).width, this.width / 2);
    const x = Math.min(Math.max(((left + right) * scale - width) / 2, 4), this.width - width - 4);
    const y = Math.max(this.height - top * scale - 5, 14);
    Object.assign(pen, { fillStyle: "#ffffffb0" }).fillRect(x - 3, y - 12, width + 6, 16);
    Object.assign(pen, { fillStyle: INK }).fillText(text, x, y, width);
  }

  drawTrail() {}

  drawRobot(robot) {
    const { pen, radius, tracks } = this;
    const at = 2 * (this.frame * tracks.robots.length + robot.seat);
    const [task, loaded] = this.marks.subarray(at, at + 2);
    const colour = task === STOPPED ? INK : (tracks.colours[task] ?? "#b4bac1");
    super.drawRobot(robot, colour);
    if (!loaded) return;
    const box = [robot.x - radius / 2, robot.y - radius / 2, radius, radius];
    Object.assign(pen, { fillStyle: "#fff", lineWidth: radius / 7 }).fillRect(...box);
    pen.strokeRect(...box);
  }
}

const arenaOf = (figure, tracks) => new (tracks.stations ? SiteArena : Arena)(figure, tracks);
