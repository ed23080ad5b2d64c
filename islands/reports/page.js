// Draws each chart from the JSON beside it, and keeps it fitted to its card.
//
// Plotly would take a name such as "01" or "2027-01-04" for a number or a date. So an axis of names
// is one of numbers, on which name i stands at i + 0.5. Which names show, on an axis or on bars,
// depends on the room and the zoom, and is decided here.
"use strict";

const LINE = 11; // pixels that a line of text takes
const LETTER = 6;
const MARGINS = { x: 50, y: 70 };
const CONFIG = {
  displaylogo: false,
  showTips: false,
  typesetMath: false,
  modeBarButtons: [["zoom2d", "pan2d", "resetScale2d", "toImage"]],
};

// Names come escaped, so an entity is one letter.
const lettersOf = (name) => name.match(/&[^;]+;|./gu) ?? [];
const widthOf = (name) => LETTER * (lettersOf(name).length + (name.match(/[\u2e80-\ud7ff]/g) ?? []).length);
const widest = (names) => names.reduce((most, name) => Math.max(most, widthOf(name)), 0);

// A name loses its middle, since names tend to differ at their ends.
function shortened(name, pixels) {
  const letters = lettersOf(name);
  const half = Math.max(Math.floor((letters.length * pixels) / widthOf(name) / 2), 2);
  return widthOf(name) <= pixels ? name : [...letters.slice(0, half), "…", ...letters.slice(1 - half)].join("");
}

// Broken between words, into so many lines at most.
function wrapped(name, pixels, lines) {
  const parts = [];
  for (const word of name.split(" ")) {
    const isFull = parts.length < lines && widthOf(`${parts.at(-1)} ${word}`) > pixels;
    if (!parts.length || isFull) parts.push(word);
    else parts[parts.length - 1] += ` ${word}`;
  }
  return parts.map((part) => shortened(part, pixels)).join("<br>");
}

// Gives an axis as many of the names in view as there is room for, and returns their width.
function name(axis, names, { pixels, longest, room, mostLines }) {
  const first = Math.max(Math.ceil(Math.min(...axis.range) - 0.5), 0);
  const end = Math.min(Math.floor(Math.max(...axis.range) + 0.5), names.length);
  const width = Math.min(widest(names.slice(first, end)), longest);
  const step = Math.max(Math.ceil(((end - first) * room(width)) / Math.max(pixels, 1)), 1);
  const places = [];
  for (let place = first; place < end; place += step) places.push(place);
  axis.tickvals = places.map((place) => place + 0.5);
  const lines = Math.min(Math.floor(pixels / places.length / (LINE + 3)), mostLines);
  axis.ticktext = places.map((place) => wrapped(names[place], longest, lines));
  return width;
}

const DAY = 86400000; // milliseconds
const DATE_ROOM = 56; // pixels that a date takes
const DATE_STEPS = [1, 5, 15, 30, 60, 120, 240, 360].map((minutes) => minutes / 1440).concat(1, 2, 7, 14, 30, 90, 360, 1800, 7200, 36000);

function interpolated(value, from, to) {
  const at = Math.max(from.findIndex((each) => each >= value), 1);
  return to[at - 1] + ((value - from[at - 1]) * (to[at] - to[at - 1])) / (from[at] - from[at - 1]);
}

// Like the plan, a date has no time zone. It is a number of days since 1970.
const momentOf = (day) => new Date(Math.round(day * 1440) * 60000);
const spelt = (day, parts) => momentOf(day).toLocaleString("en-GB", { timeZone: "UTC", ...parts });

// The round dates in a span. Weeks begin on Monday, and a step of 30 days or more counts months.
function roundDates(first, last, step) {
  const monday = step % 7 ? 0 : 4;
  const month = 12 * (momentOf(first).getUTCFullYear() - 1970) + momentOf(first).getUTCMonth();
  const dayOf = (count) => (step < 30 ? count * step + monday : Date.UTC(1970, (count * step) / 30) / DAY);
  const days = [];
  for (let count = Math.floor((step < 30 ? first - monday : 30 * month) / step); dayOf(count) <= last; count++) days.push(dayOf(count));
  return days.filter((day) => day >= first - 1e-6);
}

// Marks an axis with round dates. Where a shortened pause crowds them, the last one stays.
function date(axis, { hasHours, knots: [days, places] }, pixels) {
  const [left, right] = axis.range;
  const [first, last] = axis.range.map((place) => interpolated(place, places, days));
  const room = ((right - left) * DATE_ROOM) / pixels;
  const least = hasHours && room <= 0.25 ? room : Math.max((room * (last - first)) / (right - left), 1);
  const step = DATE_STEPS.find((each) => each >= least) ?? 360000;
  const placeOf = (day) => interpolated(day, days, places);
  const marks = [];
  for (const day of roundDates(first, last, step).reverse()) {
    const isSqueezed = step < 1 && placeOf(day + 0.002) - placeOf(day + 0.001) < 0.0009;
    if (!isSqueezed && (!marks.length || placeOf(marks[0]) - placeOf(day) > 0.8 * room)) marks.unshift(day);
  }
  const [day, month, year] = [{ weekday: "short", day: "numeric" }, { month: "short" }, { year: "numeric" }];
  const [upper, lower] =
    step < 1 ? [{ timeStyle: "short" }, { ...day, ...month }] : step < 30 ? [day, { ...month, ...year }] : step < 360 ? [month, year] : [year];
  const isNew = (mark, at) => lower && (!at || spelt(mark, lower) !== spelt(marks[at - 1], lower));
  axis.tickvals = marks.map(placeOf);
  axis.ticktext = marks.map((mark, at) => spelt(mark, upper) + (isNew(mark, at) ? `<br>${spelt(mark, lower)}` : ""));
  axis.tickangle = 0;
}

// What is in view, and how many pixels a unit of each axis takes.
function viewOf({ xaxis, yaxis }, width, height) {
  const [[left, right], [low, high]] = [xaxis, yaxis].map(({ range }) => [...range].sort((one, other) => one - other));
  return { left, right, low, high, along: width / (right - left), down: height / (high - low) };
}

// Once most bars are large enough to bear it, white lines part them from their neighbours.
function part(traces, shapes, labels, { along, down }) {
  const large = labels.filter(([start, end]) => (end - start) * along >= 5);
  const white = down >= 5 && 2 * large.length > labels.length ? "white" : undefined;
  for (const { type, marker } of traces) if (type === "bar") marker.line.color = white ?? marker.color;
  for (const shape of shapes) if (shape.layer === "between") shape.line.color = white ?? shape.fillcolor;
}

// The labels that fit into what shows of their bars.
function labelled(labels, { left, right, low, high, along, down }) {
  const shown = { x: [], y: [], text: [], textfont: { size: 10, color: [] } };
  for (const [start, end, y, text, colour] of down >= LINE + 2 ? labels : []) {
    const [from, to] = [Math.max(start, left), Math.min(end, right)];
    const room = (to - from) * along;
    if (y < low || y > high || room < LETTER || room < 0.88 * widthOf(text) + 3) continue;
    shown.x.push((from + to) / 2);
    shown.y.push(y);
    shown.text.push(text);
    shown.textfont.color.push(colour);
  }
  return { type: "scatter", mode: "text", hoverinfo: "skip", showlegend: false, ...shown };
}

function draw(chart) {
  const { plot, data, names, labels, dates } = chart;
  const { clientWidth: width, clientHeight: height } = plot.parentElement;
  const layout = plot.layout ?? chart.layout;
  const ranges = (labels.length ? ["xaxis", "yaxis"] : [...Object.keys(names), ...(dates ? ["xaxis"] : [])]).map((axis) => layout[axis].range);
  const state = JSON.stringify([width, height, ranges]);
  if (!width || state === chart.state) return Promise.resolve();
  chart.state = state;

  const down = { pixels: height - MARGINS.y, longest: 0.38 * width, room: () => LINE, mostLines: 3 };
  const beside = names.yaxis ? name(layout.yaxis, names.yaxis, down) : 30;
  const along = { pixels: width - beside - MARGINS.x, longest: 130, room: (own) => own + 20, mostLines: 1 };
  if (names.xaxis) name(layout.xaxis, names.xaxis, along);
  if (dates) date(layout.xaxis, dates, along.pixels);
  const traces = [...data];
  if (labels.length) {
    const view = viewOf(layout, along.pixels, down.pixels);
    part(traces, layout.shapes, labels, view);
    traces.push(labelled(labels, view));
  }
  const image = { filename: plot.closest(".card").firstChild.textContent, scale: 2 };
  return Plotly.react(plot, traces, { ...layout, width, height, datarevision: state }, { ...CONFIG, toImageButtonOptions: image });
}

// A click on a task fades all but its family, and a second click brings them back.
function singleOut(chart, family) {
  if (family === chart.family && family === undefined) return;
  chart.family = family === chart.family ? undefined : family;
  const members = (trace) => trace.customdata?.flatMap((own, at) => (own === family ? [at] : [])) ?? [];
  const chosen = (trace) => (chart.family === undefined || trace.type !== "bar" ? null : members(trace));
  Plotly.restyle(chart.plot, { selectedpoints: chart.plot.data.map(chosen) });
}

async function show() {
  const charts = [...document.querySelectorAll(".chart")].map((box) => {
    const chart = { plot: box.firstChild, ...JSON.parse(box.nextSibling.textContent) };
    chart.layout.font.family = getComputedStyle(box).fontFamily;
    if (matchMedia("(pointer: coarse)").matches) chart.layout.dragmode = false; // a finger scrolls
    return chart;
  });
  const onPaper = (isOn) => () => {
    document.body.classList.toggle("paper", isOn);
    charts.forEach(draw);
  };
  addEventListener("beforeprint", onPaper(true));
  addEventListener("afterprint", onPaper(false));
  for (const chart of charts) {
    await draw(chart);
    chart.plot.on("plotly_relayout", () => draw(chart));
    chart.plot.on("plotly_click", ({ points }) => singleOut(chart, points[0].customdata));
    new ResizeObserver(() => draw(chart)).observe(chart.plot.parentElement);
    await new Promise((resume) => setTimeout(resume)); // the page answers between two charts
  }
  document.body.dataset.drawn = charts.length;
}

show();
