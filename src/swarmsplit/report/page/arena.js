// One team's figure: unpacks its tracks (see tracks.py) and draws it at any step.

const ABSENT = 0xffff;
const TURN = 2 * Math.PI;
const OPINIONS = ["#ffffff", "#0072b2", "#e69f00"]; // None, black, white.
const TILES = [[178, 184, 191], [241, 242, 244]]; // Low in contrast, so that robots stand out.
const INK = "#1c232b";
// By type, as in robot_types.py: a polygon's corners, its first one's angle in turns, and its reach.
const SHAPES = [null, [4, 1 / 8, 1.25], [3, 1 / 4, 1.45], [4, 0, 1.3], [3, 3 / 4, 1.45]];
const TRAIL_STEPS = 70;
const CROWD = 80; // In a larger team, trails and links would hide the robots.

const bytes = (text) => Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));

/** Return the index of the last of the ascending `steps` that is not after `step`, or 0. */
function frameAt(steps, step) {
  let low = 0;
  for (let high = steps.length; high - low > 1; ) {
    const middle = (low + high) >> 1;
    if (steps[middle] <= step) low = middle;
    else high = middle;
  }
  return low;
}

/** Return a canvas with a pixel for each tile. */
function paintFloor({ rows, columns, tiles }) {
  const bits = bytes(tiles);
  const image = new ImageData(columns, rows);
  for (let tile = 0; tile < rows * columns; tile++) {
    image.data.set([...TILES[(bits[tile >> 3] >> (7 - (tile & 7))) & 1], 255], 4 * tile);
  }
  const canvas = Object.assign(document.createElement("canvas"), { width: columns, height: rows });
  canvas.getContext("2d").putImageData(image, 0, 0);
  return canvas;
}

class Arena {
  constructor(figure, tracks) {
    this.figure = figure;
    this.load(tracks);
    this.canvas = figure.querySelector("canvas");
    this.pen = this.canvas.getContext("2d");
    this.robots = [];
    this.canvas.onpointermove = (event) => this.nameRobot(event);
  }

  load(tracks) {
    if (tracks.floor?.tiles !== this.tracks?.floor?.tiles) this.floor = tracks.floor && paintFloor(tracks.floor);
    this.tracks = tracks;
    this.poses = new DataView(bytes(tracks.poses).buffer);
    this.shown = null;
  }

  /** Show the team at `step`, or at its end if that came first. */
  show(step) {
    const { end, changes } = this.tracks;
    step = Math.min(step, end);
    if (step === this.shown) return;
    this.shown = step;
    const opinions = changes.map((own) => own.findLast(([at]) => at <= step)?.[1] ?? 0);
    if (!this.tracks.sites) this.showCounts(opinions, step === end && !this.tracks.open);
    this.pen.clearRect(-this.left, 0, this.width + 2 * this.left, this.height);
    this.robots = opinions
      .map((opinion, seat) => ({ seat, opinion, ...this.pose(seat, step) }))
      .filter((robot) => "x" in robot);
    this.drawGround();
    if (this.robots.length <= CROWD) {
      for (const robot of this.robots) this.drawTrail(robot, step);
      this.drawLinks();
    }
    for (const robot of this.robots) this.drawRobot(robot);
  }

  showCounts(opinions, ended) {
    const find = (selector) => this.figure.querySelector(selector);
    const [black, white] = [1, 2].map((colour) => opinions.filter((o) => o === colour).length);
    find(".tally .black").style.width = `${(100 * black) / opinions.length}%`;
    find(".tally .white").style.width = `${(100 * white) / opinions.length}%`;
    find(".live").textContent = black + white ? `${black} for black, ${white} for white` : "exploring";
    find(".live").hidden = ended;
    find(".result").hidden = !ended;
  }

  /** Fit the view into `side` pixels squared. From here on, lengths are pixels from its top left. */
  fit(side) {
    const { canvas, pen, tracks } = this;
    this.scale = side / Math.max(...tracks.size);
    [this.width, this.height] = tracks.size.map((metres) => metres * this.scale);
    this.left = (side - this.width) / 2;
    const token = Math.min(side / (tracks.sites ? 80 : 32), 12, side / 4 / Math.sqrt(tracks.robots.length));
    this.radius = Math.max(tracks.radius * this.scale, token);
    const density = Math.max(devicePixelRatio, 2); // Sharp on paper too.
    canvas.width = Math.ceil(side * density);
    canvas.height = Math.ceil(this.height * density);
    pen.scale(density, density);
    pen.translate(this.left, 0);
    pen.lineCap = pen.lineJoin = "round";
    this.shown = null;
  }

  recorded(seat, frame) {
    const start = 6 * (frame * this.tracks.robots.length + seat);
    const share = (field) => this.poses.getUint16(start + 2 * field, true) / (ABSENT - 1);
    if (share(0) > 1) return null;
    return { x: share(0) * this.width, y: (1 - share(1)) * this.height, heading: share(2) * TURN };
  }

  /** Return a robot's pose between two frames, or null if it is not there. */
  pose(seat, step) {
    const { steps, headings } = this.tracks;
    if (step < steps[0] && !headings) return null;
    const frame = frameAt(steps, step);
    const from = this.recorded(seat, frame);
    const to = frame + 1 < steps.length && this.recorded(seat, frame + 1);
    if (!from || !to) return from;
    const part = Math.max(0, (step - steps[frame]) / (steps[frame + 1] - steps[frame]));
    const turn = ((to.heading - from.heading + 1.5 * TURN) % TURN) - TURN / 2;
    return {
      x: from.x + part * (to.x - from.x),
      y: from.y + part * (to.y - from.y),
      heading: from.heading + part * turn,
    };
  }

  drawGround() {
    const { pen, width, height } = this;
    if (this.floor) {
      pen.imageSmoothingEnabled = false;
      pen.drawImage(this.floor, 0, 0, width, height);
      return;
    }
    pen.fillStyle = `rgb(${TILES[1]})`;
    pen.fillRect(0, 0, width, height);
    for (const site of this.tracks.sites ?? []) this.drawSite(site);
    const metres = 10 ** Math.floor(Math.log10(this.tracks.size[0] / 2));
    const end = 10 + metres * this.scale;
    this.stroke([{ x: 10, y: height - 10 }, { x: end, y: height - 10 }], INK, 1.5);
    pen.fillStyle = INK;
    pen.font = "11px sans-serif";
    pen.fillText(`${+metres.toPrecision(1)} m`, end + 5, height - 6);
  }

  /** Draw a task's area on a real fleet's map. */
  drawSite({ name, box, colour }) {
    const [x, y, width, height] = box.map((metres) => metres * this.scale);
    const [pen, top] = [this.pen, this.height - y - height];
    Object.assign(pen, { fillStyle: `${colour}22`, strokeStyle: colour, lineWidth: 1.5 });
    pen.fillRect(x, top, width, height);
    pen.strokeRect(x, top, width, height);
    Object.assign(pen, { fillStyle: INK, font: "600 12px sans-serif" });
    pen.fillText(name, x, top - 5, Math.max(width, 60));
  }

  drawTrail({ seat, opinion }, step) {
    const points = [];
    for (let age = 0; age <= Math.min(TRAIL_STEPS, step); age += 5) {
      points.push(this.pose(seat, step - age));
    }
    const colour = opinion ? `${OPINIONS[opinion]}b0` : `${INK}70`;
    this.stroke(points.filter(Boolean), colour, this.radius / 3);
  }

  drawLinks() {
    const reach = this.tracks.radio * this.scale;
    for (const a of this.robots) {
      for (const b of this.robots) {
        const near = a.seat < b.seat && Math.hypot(a.x - b.x, a.y - b.y) < reach;
        if (near) this.stroke([a, b], "#009e73", 1.75);
      }
    }
  }

  drawRobot({ seat, x, y, heading, opinion }, fillStyle = this.tracks.colours?.[seat] ?? OPINIONS[opinion]) {
    const { pen, radius } = this;
    pen.beginPath();
    const [corners, first, reach] = SHAPES[this.tracks.shapes[seat]] ?? [];
    if (!corners) pen.arc(x, y, radius, 0, TURN);
    for (let corner = 0; corner < corners; corner++) {
      const angle = (first + corner / corners) * TURN;
      pen.lineTo(x + reach * radius * Math.cos(angle), y - reach * radius * Math.sin(angle));
    }
    pen.closePath();
    Object.assign(pen, { fillStyle, strokeStyle: INK, lineWidth: radius / 7 });
    pen.fill();
    pen.stroke();
    if (!this.tracks.headings) return;
    const ahead = (share) => ({
      x: x + share * radius * Math.cos(heading),
      y: y - share * radius * Math.sin(heading),
    });
    this.stroke([ahead(0.15), ahead(0.75)], opinion === 1 ? "#fff" : INK, radius / 4.5);
  }

  stroke(points, strokeStyle, lineWidth) {
    const pen = Object.assign(this.pen, { strokeStyle, lineWidth });
    pen.beginPath();
    for (const { x, y } of points) pen.lineTo(x, y);
    pen.stroke();
  }

  nameRobot({ offsetX, offsetY }) {
    const [x, y] = [offsetX - this.left, offsetY];
    const robot = this.robots.findLast((r) => Math.hypot(r.x - x, r.y - y) < this.radius + 3);
    this.canvas.title = robot ? this.tracks.robots[robot.seat] : "";
  }
}
