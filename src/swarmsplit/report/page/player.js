// The controls: one clock for all arenas of a round.

const LONGEST_ROUND_SECONDS = 30; // At the speed that is chosen at first.
const REST_SECONDS = 1.5; // On a round's result, before the next one plays.

const player = document.querySelector(".player");
const [button, rounds, speeds, scrub, clock] = ["play", "round", "speed", "scrub", "clock"].map(
  (id) => document.getElementById(id),
);
const allTracks = JSON.parse(document.getElementById("tracks").textContent);
const views = [...player.querySelectorAll(".round")].map((element) => {
  const arenas = [...element.children].map((figure) => arenaOf(figure, allTracks.shift()));
  return { element, arenas, end: Math.max(...arenas.map((arena) => arena.tracks.end)) };
});

let step = 0;
let request = null; // The next animation frame, while playing.
let isPreview = false; // Whether the player chose this step, and not the reader.
let speedIsChosen = false;

const view = () => views[rounds.selectedIndex];
const grouped = (number) => Math.floor(number).toLocaleString("en");

function seek(wanted) {
  step = Math.min(Math.max(wanted, 0), view().end);
  isPreview = false;
  draw();
}

function draw() {
  const { arenas, end } = view();
  scrub.value = step;
  const progress = `${grouped(step)} of ${grouped(end)}`;
  clock.textContent = arenas.every((arena) => arena instanceof SiteArena) ? `${progress} s` : `step ${progress}`;
  for (const arena of arenas) arena.show(step);
}

function fit() {
  for (const arena of view().arenas) arena.fit(arena.canvas.clientWidth || 300); // A hidden frame has no width.
}

function choose(select, index) {
  select.selectedIndex = Math.min(Math.max(index, 0), select.length - 1);
}

/** Show a round: from its start while playing, or else just before its first team agrees. */
function enter(index) {
  choose(rounds, index);
  for (const other of views) other.element.hidden = other !== view();
  const { arenas, end } = view();
  scrub.max = end;
  fit();
  if (!speedIsChosen) {
    const slow = [...speeds.options].filter(({ value }) => value * LONGEST_ROUND_SECONDS < end);
    choose(speeds, slow.length);
  }
  seek(request ? 0 : Math.min(...arenas.map((arena) => arena.tracks.end)) - 2);
  isPreview = !request;
}

function play() {
  if (isPreview || step === view().end) seek(0);
  button.textContent = "Pause";
  let [before, rested] = [null, 0];
  request = requestAnimationFrame(function advance(now) {
    // A hidden tab gets no frames, and should not leap ahead when it is shown again.
    const seconds = Math.min((now - (before ?? now)) / 1000, 0.25);
    before = now;
    request = requestAnimationFrame(advance);
    rested = step < view().end ? 0 : rested + seconds;
    if (step < view().end) seek(step + seconds * speeds.value);
    else if (view() === views.at(-1)) pause();
    else if (rested > REST_SECONDS) enter(rounds.selectedIndex + 1);
  });
}

function pause() {
  cancelAnimationFrame(request);
  request = null;
  button.textContent = "Play";
}

function changeSpeed(by) {
  speedIsChosen = true;
  choose(speeds, speeds.selectedIndex + by);
}

const toggle = () => (request ? pause() : play());
const KEYS = {
  " ": toggle,
  ArrowLeft: () => seek(step - speeds.value),
  ArrowRight: () => seek(step + +speeds.value),
  "[": () => enter(rounds.selectedIndex - 1),
  "]": () => enter(rounds.selectedIndex + 1),
  "-": () => changeSpeed(-1),
  "+": () => changeSpeed(1),
  "=": () => changeSpeed(1),
};

/** Keys work while the player is in view, unless the focused control has its own use for them. */
function press(event) {
  const { top, bottom } = player.getBoundingClientRect();
  const inView = bottom > 100 && top < innerHeight - 100;
  const own = event.target.matches(event.key === " " ? "button, select" : "select");
  const modified = event.metaKey || event.ctrlKey !== event.altKey; // Both together are AltGr.
  if (!KEYS[event.key] || !inView || modified || (own && /^( |Arrow)/.test(event.key))) return;
  event.preventDefault();
  KEYS[event.key]();
}

button.onclick = toggle;
rounds.onchange = () => enter(rounds.selectedIndex);
speeds.onchange = () => changeSpeed(0);
scrub.oninput = () => seek(+scrub.value);
addEventListener("keydown", press);
addEventListener("resize", () => {
  fit();
  draw();
});
player.hidden = false;
enter(0);
