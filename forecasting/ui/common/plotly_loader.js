// The browser's half of `load_plotly` in live_chart.py. Its data is plotly.js, compressed.

async function run(compressed) {
  const stream = new Blob([compressed]).stream().pipeThrough(new DecompressionStream("gzip"));
  const source = await new Response(stream).arrayBuffer();
  const address = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
  await new Promise((onload, onerror) => {
    const script = document.createElement("script");
    document.head.append(Object.assign(script, { src: address, onload, onerror }));
  });
  URL.revokeObjectURL(address);
  return window.Plotly;
}

export default function ({ data }) {
  window.eigencastPlotly ??= run(data);
  dispatchEvent(new Event("eigencast-plotly"));
}
