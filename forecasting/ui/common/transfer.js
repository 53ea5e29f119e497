// The browser's half of transfer.py. It collects a file's pieces, and saves the file at the last.

const KEEP_LINK = 600_000; // milliseconds, for which a "Save as" dialog may stay open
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
  // the server would take them for edits.
  const answer = () => {
    if (document.querySelector(BUSY)) return;
    clearInterval(timer);
    setStateValue("received", true);
  };
  const timer = setInterval(answer, 50);
  return () => clearInterval(timer);
}
