// The browser's half of transfer.py. It collects a file's pieces, and saves the file at the last.

const KEEP_LINK = 600_000; // milliseconds, for which a "Save as" dialog may stay open
const QUIET = 10_000; // milliseconds without any activity, before the last piece is answered
const INPUT = ["pointermove", "pointerdown", "keydown", "change"];
const BUSY = "[data-test-script-state=running], [data-test-script-state=rerunRequested]";

function save(pieces, name, type) {
  const href = URL.createObjectURL(new Blob(pieces, { type }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_LINK);
}

function decode(base64) {
  const letters = atob(base64);
  const bytes = new Uint8Array(letters.length);
  for (let place = 0; place < bytes.length; place++) bytes[place] = letters.charCodeAt(place);
  return bytes;
}

export default function ({ data, setStateValue }) {
  // A piece is drawn again by every rerun until the server hears of it, but is taken only once.
  const files = (window.eigencastDownloads ??= {});
  const file = (files[data.tag] ??= { next: 0, pieces: [] });
  if (data.number === file.next) {
    file.next += 1;
    file.pieces.push(decode(data.base64));
    if (data.isLast) save(file.pieces.splice(0), data.name, data.mime);
  }
  // An answer carries every widget's value. In the middle of a run those may be out of date, and
  // the server would take them for edits. A click or an upload in the same instant is sent along
  // with it, and is then not drawn. So the last answer, which only frees the file, waits for quiet.
  let lastActive = performance.now();
  const touch = () => (lastActive = performance.now());
  const answer = () => {
    if (document.querySelector(BUSY)) return touch();
    if (data.isLast && performance.now() - lastActive < QUIET) return;
    stop();
    setStateValue("received", true);
  };
  const [timer, listening] = [setInterval(answer, 50), new AbortController()];
  for (const kind of INPUT) {
    addEventListener(kind, touch, { capture: true, signal: listening.signal });
  }
  const stop = () => (clearInterval(timer), listening.abort());
  return stop;
}
