// The browser's half of live_chart.py. Streamlit calls the default export when the data changes.

const CORNERS = {
  width: 10,
  height: 10,
  path: "M0 0h4v1h-3v3h-1zM6 0h4v4h-1v-3h-3zM0 6h1v3h3v1h-4zM9 6h1v4h-4v-1h3z",
};
const REPEATED_CLICKS = 20;
const REACH = 20; // pixels from a marker, within which a click picks it
const LEAST_DRAG = 8; // pixels, as in Plotly

// Plotly, once plotly_loader.js has run it. A chart may be mounted before the loader.
async function loadedPlotly() {
  if (!window.eigencastPlotly)
    await new Promise((done) => addEventListener("eigencast-plotly", done, { once: true }));
  return window.eigencastPlotly;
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

// How far across the plotting area a value lies, from 0 to 1.
function fraction(axis, value) {
  const number = (it) => (typeof it === "string" ? Date.parse(it.replace(" ", "T")) : it);
  const [first, last] = axis.range.map(number);
  const [start, end] = axis.domain ?? [0, 1];
  const place = axis.type === "log" ? Math.log10(value) : number(value);
  return start + ((end - start) * (place - first)) / (last - first);
}

// The numbers of the marker nearest to a click. Plotly's own click event reports what it last
// hovered over, and so nothing at all if the chart has just been redrawn.
function numbersAt(chart, { clientX, clientY }) {
  const { layout } = chart;
  const { l, r, t, b } = layout.margin;
  const box = chart.getBoundingClientRect();
  let [nearest, least] = [undefined, layout.hoverdistance === -1 ? Infinity : REACH];
  for (const { subplot, x, y, customdata } of chart.markers) {
    customdata.forEach((numbers, i) => {
      const across = fraction(layout[`xaxis${subplot}`], x[i]) * (box.width - l - r);
      const up = fraction(layout[`yaxis${subplot}`], y[i]) * (box.height - t - b);
      const distance = Math.hypot(box.left + l + across - clientX, box.bottom - b - up - clientY);
      if (distance < least) [nearest, least] = [numbers, distance];
    });
  }
  return nearest;
}

// A busy page hears only the last of several clicks, so each message repeats those before it.
function reportClicks(Plotly, chart) {
  let clicks = [];
  const add = (lists, isBox) => {
    const numbers = [...new Set(lists.flatMap((list) => list ?? []))];
    clicks = [...clicks, { time: Date.now(), numbers, isBox }].slice(-REPEATED_CLICKS);
    chart.send(clicks);
  };
  chart.onpointerdown = (down) => {
    if (down.target.closest(".modebar-group")) return;
    const release = (up) => {
      const moved = Math.max(Math.abs(up.x - down.x), Math.abs(up.y - down.y));
      const numbers = moved < LEAST_DRAG && !down.button && numbersAt(chart, down);
      if (numbers) add([numbers], false);
    };
    addEventListener("pointerup", release, { once: true, capture: true });
  };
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
    Plotly = await loadedPlotly();
  } catch {
    chart.textContent = data.failure;
    return;
  }
  const isNew = !chart.data;
  if (isNew) chart.textContent = "";
  chart.markers = data.markers;
  chart.send = (clicks) => setTriggerValue("clicks", clicks);
  const figure = JSON.parse(data.figure);
  chart.style.height = `${figure.layout.height}px`;
  const size = { width: chart.clientWidth || undefined, height: chart.clientHeight || undefined };
  const layout = { ...figure.layout, ...size, template: template(chart) };
  const button = { name: data.fullScreen, icon: CORNERS, click: toggleFullScreen };
  await Plotly.react(chart, figure.data, layout, { ...data.config, modeBarButtonsToAdd: [button] });
  chart.sizes ??= followSize(Plotly, chart);
  if (isNew && data.markers) reportClicks(Plotly, chart);
  return () => {
    chart.sizes.disconnect();
    Plotly.purge(chart);
  };
}
