// Runs before each page's own scripts, and gives `settle` in dashboard.py its `pageIsIdle`.
// The page alone cannot tell: between a click and the server's answer it looks finished.
(() => {
  // Field numbers in Streamlit's BackMsg and ForwardMsg.
  const [RERUN_SCRIPT, FILE_URLS_REQUEST, NEW_SESSION, SCRIPT_FINISHED] = [11, 16, 4, 6];
  const FINISHED_EARLY_FOR_RERUN = 2;
  const LONGEST_DEBOUNCE = 500; // milliseconds; longer timers, such as a toast's, are not awaited
  const UNFINISHED = "[data-testid=stSkeleton], [data-stale=true], .live-chart:empty";

  // The top-level fields of a protocol buffer: each one's whole number, or else its length.
  function fields(data) {
    const [bytes, found] = [new Uint8Array(data), {}];
    let place = 0;
    const varint = () => {
      for (let value = 0, scale = 1; ; scale *= 128) {
        value += (bytes[place] & 127) * scale;
        if (!(bytes[place++] & 128)) return value;
      }
    };
    while (place < bytes.length) {
      const [tag, value] = [varint(), varint()];
      found[tag >> 3] = value;
      if (tag & 7) place += value;
    }
    return found;
  }

  let run = "asked"; // then "started", then "finished"
  window.WebSocket = class extends WebSocket {
    constructor(...settings) {
      super(...settings);
      this.addEventListener("message", ({ data }) => {
        const message = fields(data);
        const status = message[SCRIPT_FINISHED] ?? FINISHED_EARLY_FOR_RERUN;
        if (NEW_SESSION in message) run = "started";
        if (run === "started" && status !== FINISHED_EARLY_FOR_RERUN) run = "finished";
      });
    }

    send(data) {
      const message = fields(data);
      if (RERUN_SCRIPT in message || FILE_URLS_REQUEST in message) run = "asked";
      super.send(data);
    }
  };

  // A slider, for one, sends its value only after a short timer.
  const [timers, { setTimeout, clearTimeout }] = [new Set(), window];
  window.setTimeout = (call, delay = 0, ...values) => {
    const timer = setTimeout(() => {
      timers.delete(timer);
      call(...values);
    }, delay);
    if (delay <= LONGEST_DEBOUNCE) timers.add(timer);
    return timer;
  };
  window.clearTimeout = (timer) => {
    timers.delete(timer);
    clearTimeout(timer);
  };

  const isMoving = (animation) =>
    animation.playState === "running" &&
    animation.effect.getComputedTiming().endTime <= LONGEST_DEBOUNCE;
  const isDrawn = (chart) => chart.querySelector(".main-svg");
  const looksIdle = () =>
    run === "finished" &&
    !timers.size &&
    document.querySelector("[data-testid=stApp]")?.dataset.testScriptState === "notRunning" &&
    !document.querySelector(UNFINISHED) &&
    [...document.querySelectorAll("[data-testid=stPlotlyChart]")].every(isDrawn) &&
    !document.getAnimations().some(isMoving);

  // React draws in a later task than the one that asks it to, so one idle look is not enough.
  let wasIdle = false;
  window.pageIsIdle = () => {
    const [before, now] = [wasIdle, looksIdle()];
    wasIdle = now && !before;
    return now && before;
  };
})();
