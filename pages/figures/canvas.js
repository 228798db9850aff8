// Draws a Plotly figure, and redraws it in place when its data, its width or the theme changes.

function loadPlotly(url) {
  window.conlabPlotly ??= new Promise((resolve, reject) => {
    const script = Object.assign(document.createElement("script"), { src: url });
    script.onload = () => resolve(window.Plotly ?? {});
    script.onerror = () => {
      delete window.conlabPlotly;
      reject(new Error("Plotly did not load"));
    };
    document.head.append(script);
  });
  return window.conlabPlotly;
}

function themed(layout, family, ink, paper) {
  const axis = { automargin: true, gridcolor: "rgba(138,138,138,0.2)", zerolinecolor: "rgba(138,138,138,0.5)" };
  const look = { font: { family, color: ink }, paper_bgcolor: paper, plot_bgcolor: paper, xaxis: axis, yaxis: axis };
  const modebar = { bgcolor: "rgba(0,0,0,0)", color: "#8A8A8A", activecolor: ink };
  return { ...layout, template: { layout: { ...look, modebar } } };
}

// In a narrow window, panels that would be too small to read move into rows of fewer panels.
function stacked(layout, width) {
  const panels = Object.keys(layout)
    .filter((name) => name.startsWith("xaxis") && layout[name].domain)
    .map((name) => [layout[name], layout[name.replace("x", "y")]]);
  const span = (axis) => axis.domain[1] - axis.domain[0];
  const room = width - layout.margin.l - layout.margin.r;
  const inner = layout.height - layout.margin.t - layout.margin.b;
  const least = (/** @type {any[]} */ [, y]) => (y.scaleanchor ? Math.min(260, Math.max(150, 0.75 * span(y) * inner)) : 300);
  const shown = panels.filter(([x, y]) => x.visible !== false || y.visible !== false || y.range || y.scaleanchor);
  if (innerWidth > 1000 || shown.length < 2 || shown.every((panel) => span(panel[0]) * room >= least(panel))) return layout;
  const [across, between] = [60, 85];
  const columns = Math.max(1, Math.floor((room + across) / (Math.max(...shown.map(least)) + across)));
  const each = (room - across * (columns - 1)) / columns;
  const tall = Math.max(...shown.map(([, y]) => Math.min(span(y) * inner, y.scaleanchor ? each : Infinity)));
  const total = Math.ceil(shown.length / columns) * (tall + between) - between;
  shown.forEach(([x, y], place) => {
    const [left, top] = [(place % columns) * (each + across), total - Math.floor(place / columns) * (tall + between)];
    x.domain = [left / room, Math.min(1, (left + each) / room)];
    y.domain = [Math.max(0, (top - tall) / total), top / total];
  });
  const legend = { ...layout.legend, y: layout.legend.y > 1 ? 1 + 30 / total : layout.legend.y };
  return { ...layout, legend, height: layout.height - inner + total };
}

function textButton(text, title, click) {
  const label = `<text x="0" y="11" font-size="11" font-weight="700" fill="#8A8A8A">${text}</text>`;
  return { name: text, title, icon: { svg: `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 25 14">${label}</svg>` }, click };
}

// A saved picture is meant for a report: it is dark on white, says what it shows, and numbers every axis.
function saveButton(Plotly, format, { filename, heading }) {
  return textButton(format.toUpperCase(), `Save as ${format.toUpperCase()}`, (plot) => {
    const layout = { ...themed(structuredClone(plot.layout), "sans-serif", "#1A1C24", "white"), sliders: [], updatemenus: [] };
    const planes = Object.keys(layout).filter((name) => name.startsWith("yaxis") && layout[name].scaleanchor);
    const bare = planes.filter((name) => layout[name].showticklabels === false);
    for (const axis of bare.flatMap((name) => [layout[name], layout[name.replace("y", "x")]])) {
      Object.assign(axis, { showticklabels: true, nticks: 4 });
    }
    const [growth, above] = [bare.length ? Math.max(1, 1100 / plot.clientWidth) : 1, heading ? 34 : 0];
    layout.margin.t += above;
    layout.title = { text: heading, font: { size: 16 }, y: 1, yanchor: "top", pad: { t: 12 } };
    const size = { width: plot.clientWidth * growth, height: plot.clientHeight * growth + above };
    Plotly.downloadImage({ data: plot.data, layout }, { format, filename, ...size, scale: format === "png" ? 2 : 1 });
  });
}

async function paint(plot) {
  const { data, setTriggerValue } = plot.component;
  const growth = Math.max(1, Math.min(innerHeight / 720, innerWidth / 1280, 1.5)); // heights are for 1280×720
  const height = Math.round(data.height * growth);
  if (!plot.painted) plot.style.height = `${height}px`;
  const Plotly = await loadPlotly(data.library);
  const { color, fontFamily } = getComputedStyle(plot.parentElement);
  const state = [data.figure, color, plot.clientWidth, height, data.filename];
  if (data !== plot.component.data || !plot.clientWidth || state.every((part, i) => part === plot.painted?.[i])) return;
  const [first, fresh] = [!plot.painted, data.figure !== plot.painted?.[0]];
  plot.painted = state;
  const larger = (value) => (typeof value === "number" ? value * Math.sqrt(growth) : value);
  const figure = JSON.parse(data.figure, (key, value) => {
    if (key === "margin") return Object.fromEntries(Object.entries(value).map(([side, px]) => [side, px * growth]));
    return key !== "size" ? value : Array.isArray(value) ? value.map(larger) : larger(value);
  });
  const saving = ["png", "svg"].map((format) => saveButton(Plotly, format, data));
  const print = () => plot.component.setTriggerValue("print", true);
  if (data.printable) saving.push(textButton("PDF", "Save for print, as PDF or pgfplots", print));
  const config = { displaylogo: false, showTips: false, modeBarButtons: [saving, ["zoom2d", "pan2d", "resetScale2d"]] };
  const sized = { ...figure.layout, width: plot.clientWidth, height };
  const layout = themed(data.stack ? stacked(sized, sized.width) : sized, fontFamily, color, "rgba(0,0,0,0)");
  plot.style.height = `${layout.height}px`;
  if (plot.hasFrames) await Plotly.animate(plot, [], { mode: "immediate" }).catch(() => {});
  plot.hasFrames = figure.frames.length > 0;
  await Plotly.react(plot, { data: figure.data, layout, frames: figure.frames, config });
  if (fresh && data.play && plot.hasFrames && !matchMedia("(prefers-reduced-motion: reduce)").matches) {
    const timing = { frame: { duration: data.play, redraw: false }, transition: { duration: 0 } };
    Plotly.animate(plot, null, { mode: "immediate", ...timing }).catch(() => {});
  }
  if (first) {
    plot.on("plotly_click", ({ points }) => {
      if (plot.component.data.clickable && points[0]?.customdata !== undefined) setTriggerValue("clicked", [points[0].customdata]);
    });
  }
}

export default function (component) {
  let plot = component.parentElement.querySelector(".conlab-figure");
  if (!plot) {
    plot = Object.assign(document.createElement("div"), { className: "conlab-figure", role: "figure" });
    component.parentElement.append(plot);
    const timer = setInterval(() => {
      if (plot.isConnected) return paint(plot);
      clearInterval(timer);
      window.Plotly?.purge(plot);
    }, 300);
  }
  plot.component = component;
  plot.ariaLabel = component.data.name;
  paint(plot);
}
