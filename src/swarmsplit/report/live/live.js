// Asks the server for the fleet's state again and again, and shows it. The server has escaped all names.

const PAUSE_MS = 125;
const RETRY_MS = 1000;

const holder = document.getElementById("views");
const markup = {};
let arenas = [];

/** Set an element's content, and return whether that has changed. */
function fill(element, html) {
  if (markup[element.id] === html) return false;
  element.innerHTML = markup[element.id] = html;
  return true;
}

function show({ parts = {}, views = [] }) {
  for (const [id, html] of Object.entries(parts)) fill(document.getElementById(id), html);
  if (fill(holder, views.map((view) => view.figure).join(""))) {
    arenas = views.map((view, number) => arenaOf(holder.children[number], view.tracks));
  }
  arenas.forEach((arena, number) => {
    const { tracks } = views[number];
    arena.load(tracks);
    arena.fit(arena.canvas.clientWidth || 300);
    arena.show(tracks.end);
  });
}

async function ask() {
  let state = null;
  try {
    state = await (await fetch("state", { signal: AbortSignal.timeout(5000) })).json();
  } catch {} // The server has gone, and may come back.
  document.getElementById("offline").hidden = state !== null;
  document.body.classList.toggle("stale", state === null);
  setTimeout(ask, state && !document.hidden ? PAUSE_MS : RETRY_MS);
  if (state) show(state);
}

ask();
