// All that the user has typed and chosen. It is stored at every change, so that a reload loses nothing.

const KEY = "rhetra.workbench", EARLIER = "rhetra.earlier", MOST_EARLIER = 12;

const choicesForSheet = () => ({
  audit: { subject: "" },
  sweep: { input: "", values: "", subject: "", other: "" },
  solve: { input: "", values: "", until: "" },
  derive: { subject: "", keep: "", keep_too: "", other: "" },
  unfolded: {},
  lacking: "", // what the check of a building has asked for
});

export const state = {
  run: "", lang: "", view: "start", left: "form", right: "report", detail: "normal",
  name: "", sheet: null, edits: {}, changed: false, building: false,
  survey: { other: "", preset: "" }, cases: {}, actions: [],
  compare: { other: "" },
  design: { anew: "steel" },
  batch: { preset: "", maps: "", ignore: "", key: "", tabs: "", only: "", skip: "", decimal: "", other: "", ending: "xlsx" },
  library: { query: "", pack: "", key: "", counterpart: "" },
  ...choicesForSheet(),
  // Each browser tab has its own work; a new one takes up the latest.
  ...(stored("sessionStorage", KEY) ?? stored("localStorage", KEY)),
};

function stored(storage, key) {
  try {
    return JSON.parse(window[storage].getItem(key));
  } catch {
    return null;
  }
}

function store(storage, key, value) {
  try {
    window[storage].setItem(key, JSON.stringify(value));
  } catch {
    announce("unstored");
  }
}

export function remember() {
  store("sessionStorage", KEY, state);
  store("localStorage", KEY, state);
}

const events = new EventTarget();
export const announce = (name, detail) => events.dispatchEvent(new CustomEvent(name, { detail }));
export const on = (names, listener) =>
  names.split(" ").forEach((name) => events.addEventListener(name, (event) => listener(event.detail)));

/** Changes the state, and tells those who listen for `news`. */
export function change(news, changes = {}) {
  Object.assign(state, changes);
  remember();
  announce(news);
}

export const edit = (key, typed) => change("edit", { edits: { ...state.edits, [key]: typed }, changed: true });

/** What every request about the sheet carries. */
export const draft = () => ({ sheet: state.sheet, edits: state.edits });

/** Puts work that was made of `before` in its place, and offers to undo that. Newer typing is never overwritten. */
export function replaceWork(before, changes) {
  if (before.sheet !== state.sheet || before.edits !== state.edits) return;
  change("basis", { ...changes, changed: true });
  announce("undoable", before);
}

/** Work that another sheet took the place of, the latest first. */
export const earlier = () => stored("localStorage", EARLIER) ?? [];

export function load({ name, sheet, edits = {}, changed = false, building = false, when }) {
  const kept = earlier().filter((work) => work.when !== when);
  if (state.changed) kept.unshift({ name: state.name, ...draft(), changed: true, building: state.building, when: Date.now() });
  store("localStorage", EARLIER, kept.slice(0, MOST_EARLIER));
  change("load", { name, sheet, edits, changed, building, view: "calculation", left: "form", right: building ? "building" : "report", ...choicesForSheet() });
}

/** Uploaded tables are too large for the storage above. */
async function uploads(mode, use) {
  const done = (request) => new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
  const opening = indexedDB.open(KEY, 1);
  opening.onupgradeneeded = () => opening.result.createObjectStore("uploads");
  return done(use((await done(opening)).transaction("uploads", mode).objectStore("uploads")));
}

export const storedUpload = (role) => uploads("readonly", (files) => files.get(role)).catch(() => undefined);
export const storeUpload = (role, file) =>
  uploads("readwrite", (files) => files.put(file, role)).catch(() => announce("unstored"));
