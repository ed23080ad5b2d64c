// Draws each chart from the JSON beside it, and keeps it fitted to its card.
//
// Plotly would take a name such as "01" or "2027-01-04" for a number or a date. So an axis of names
// is one of numbers, on which name i stands at i + 0.5, and its ticks are set here.
"use strict";

const LINE = 11; // pixels that a name takes down an axis
const LETTER = 6.5; // and that a letter takes along one
const MARGINS = { xaxis: 90, yaxis: 70 };
const CONFIG = {
  displaylogo: false,
  showTips: false,
  typesetMath: false,
  modeBarButtons: [["zoom2d", "pan2d", "resetScale2d", "toImage"]],
};

// As many of the names in view as there is room for.
function ticks(axis, { names, letters }, range, pixels) {
  const first = Math.max(Math.ceil(Math.min(...range) - 0.5), 0);
  const end = Math.min(Math.floor(Math.max(...range) + 0.5), names.length);
  const room = axis === "yaxis" ? LINE : LETTER * letters + 18;
  const step = Math.max(Math.ceil(((end - first) * room) / Math.max(pixels - MARGINS[axis], 1)), 1);
  const places = [];
  for (let place = first; place < end; place += step) places.push(place);
  return { tickvals: places.map((place) => place + 0.5), ticktext: places.map((place) => names[place]) };
}

function draw(chart) {
  const { plot, figure } = chart;
  const { clientWidth: width, clientHeight: height } = plot.parentElement;
  const layout = plot.layout ?? figure.layout;
  const state = () => JSON.stringify([width, height, layout.xaxis?.range, layout.yaxis?.range]);
  if (!width || state() === chart.state) return Promise.resolve();
  chart.state = state();
  for (const [axis, named] of Object.entries(figure.named)) {
    const pixels = axis === "yaxis" ? height : width;
    Object.assign(layout[axis], ticks(axis, named, layout[axis].range, pixels));
  }
  const image = { filename: plot.closest(".card").firstChild.textContent, scale: 2 };
  const config = { ...CONFIG, toImageButtonOptions: image };
  return Plotly.react(plot, figure.data, { ...layout, width, height }, config);
}

// A click on a task fades all but its family, and a second click brings them back.
function single(chart, family) {
  chart.family = family === chart.family ? undefined : family;
  const members = (trace) => trace.customdata?.flatMap((own, at) => (own === family ? [at] : []));
  const chosen = (trace) => (chart.family === undefined ? null : (members(trace) ?? []));
  Plotly.restyle(chart.plot, { selectedpoints: chart.plot.data.map(chosen) });
}

async function show() {
  const charts = [];
  const onPaper = (isOn) => () => {
    document.body.classList.toggle("paper", isOn);
    charts.forEach(draw);
  };
  addEventListener("beforeprint", onPaper(true));
  addEventListener("afterprint", onPaper(false));
  for (const box of document.querySelectorAll(".chart")) {
    const chart = { plot: box.firstChild, figure: JSON.parse(box.nextSibling.textContent) };
    const { layout } = chart.figure;
    layout.font.family = getComputedStyle(box).fontFamily;
    if (matchMedia("(pointer: coarse)").matches) layout.dragmode = false; // a finger scrolls
    await draw(chart);
    charts.push(chart);
    chart.plot.on("plotly_relayout", () => draw(chart));
    chart.plot.on("plotly_click", ({ points }) => single(chart, points[0].customdata));
    new ResizeObserver(() => draw(chart)).observe(box);
    await new Promise((resume) => setTimeout(resume)); // the page answers between two charts
  }
  document.body.dataset.drawn = charts.length;
}

show();
