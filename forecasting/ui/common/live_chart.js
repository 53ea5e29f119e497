// The browser's half of live_chart.py. Streamlit calls the default export when the data changes.

const CORNERS = {
  width: 10,
  height: 10,
  path: "M0 0h4v1h-3v3h-1zM6 0h4v4h-1v-3h-3zM0 6h1v3h3v1h-4zM9 6h1v4h-4v-1h3z",
};
const REPEATED = 20;
const REACH = 20; // pixels
const LEAST_DRAG = 8; // pixels, as in Plotly
let library;

// Streamlit's own charts leave Plotly on the window. If none has yet, it is fetched.
function plotly(address) {
  library ??=
    window.Plotly ??
    new Promise((done, fail) => {
      const script = Object.assign(document.createElement("script"), { src: address });
      script.onload = () => done(window.Plotly);
      script.onerror = (error) => {
        library = undefined;
        fail(error);
      };
      document.head.append(script);
    });
  return library;
}

// The look of Streamlit's own charts, in the light or the dark theme.
function template(chart) {
  const style = getComputedStyle(chart);
  const themed = (name) => style.getPropertyValue(`--st-${name}`).trim();
  const paper = themed("background-color");
  const font = { color: themed("gray-text-color"), family: themed("font"), size: 12 };
  const faint = themed("border-color-light");
  const lines = { gridcolor: faint, zerolinecolor: faint, ticks: "" };
  return {
    layout: {
      font,
      paper_bgcolor: paper,
      plot_bgcolor: paper,
      margin: { pad: 8 },
      hoverlabel: { bgcolor: paper, bordercolor: themed("border-color"), font },
      xaxis: { ...lines, showgrid: false, zeroline: false },
      yaxis: lines,
    },
  };
}

function toggleFullScreen(chart) {
  return document.fullscreenElement ? document.exitFullscreen() : chart.requestFullscreen();
}

// The marker nearest to a click. Plotly's own click reports what it last hovered over, and so
// nothing at all if the chart has just been redrawn.
function markerAt(chart, { clientX, clientY }) {
  let [nearest, least] = [undefined, chart.layout.hoverdistance === -1 ? Infinity : REACH];
  for (const marker of chart.querySelectorAll(".point")) {
    const { x, y, width, height } = marker.getBoundingClientRect();
    const distance = Math.hypot(x + width / 2 - clientX, y + height / 2 - clientY);
    if (distance < least) [nearest, least] = [marker, distance];
  }
  return nearest;
}

// A busy page hears only the last of several clicks, so each message repeats those before it.
function reportPicks(Plotly, chart, send) {
  const add = (lists, isBox) => {
    const numbers = [...new Set(lists.flatMap((list) => list ?? []))];
    chart.picks = [...(chart.picks ?? []), { time: Date.now(), numbers, isBox }].slice(-REPEATED);
    send(chart.picks);
  };
  chart.onpointerdown = (down) => {
    const release = (up) => {
      const moved = Math.max(Math.abs(up.x - down.x), Math.abs(up.y - down.y));
      const marker = moved < LEAST_DRAG && !down.button && markerAt(chart, down);
      if (marker) add([marker.__data__.data], false); // where Plotly keeps its customdata
    };
    addEventListener("pointerup", release, { once: true, capture: true });
  };
  chart.removeAllListeners("plotly_selected");
  chart.on("plotly_selected", (event) => {
    if (!event?.range) return;
    add(event.points.map((point) => point.customdata), true);
    setTimeout(() => Plotly.update(chart, { selectedpoints: null }, { selections: [] }));
  });
}

function followSize(Plotly, chart) {
  const observer = new ResizeObserver(() => {
    const { clientWidth: width, clientHeight: height } = chart;
    const isOff = width !== chart.layout.width || height !== chart.layout.height;
    if (width && isOff) Plotly.relayout(chart, { width, height });
  });
  observer.observe(chart);
  return observer;
}

export default async function ({ data, parentElement, setTriggerValue }) {
  const chart = parentElement.querySelector(".live-chart");
  let Plotly;
  try {
    Plotly = await plotly(data.library);
  } catch {
    chart.textContent = data.failure;
    return;
  }
  if (!chart.data) chart.textContent = "";
  const figure = JSON.parse(data.figure);
  chart.style.height = `${figure.layout.height}px`;
  const size = { width: chart.clientWidth || undefined, height: chart.clientHeight || undefined };
  const layout = { ...figure.layout, ...size, template: template(chart) };
  const button = { name: data.fullScreen, icon: CORNERS, click: toggleFullScreen };
  await Plotly.react(chart, figure.data, layout, { ...data.config, modeBarButtonsToAdd: [button] });
  chart.sizes ??= followSize(Plotly, chart);
  if (data.picks) reportPicks(Plotly, chart, (picks) => setTriggerValue("picks", picks));
  return () => {
    chart.sizes.disconnect();
    Plotly.purge(chart);
  };
}
