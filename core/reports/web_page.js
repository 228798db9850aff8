// Draws the figures of an exported page, in the colours of the reader's theme.

const { color, fontFamily } = getComputedStyle(document.body);
const axis = { automargin: true, gridcolor: "#8a8a8a33", zerolinecolor: "#8a8a8a80" };
const look = {
  font: { color, family: fontFamily },
  paper_bgcolor: "#0000",
  plot_bgcolor: "#0000",
  xaxis: axis,
  yaxis: axis,
};

for (const plot of document.querySelectorAll("[data-figure]")) {
  const { data, layout } = JSON.parse(plot.getAttribute("data-figure") ?? "");
  const config = { responsive: true, displayModeBar: false };
  window.Plotly?.newPlot(plot, data, { ...layout, template: { layout: look } }, config);
}
