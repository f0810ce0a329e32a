// Draws the arcs: what stays the same, and the flow of one moment.

import { colour } from "./dom.js";

/** @typedef {import("./geometry.js").Geometry} ArcGeometry */

/** A canvas strokes many short paths much faster than one long one. */
const ARCS_PER_STROKE = 64;
/** Pixels between the marks that travel with the flow. */
const MARK_SPACING = 16;

/** 0 for no flow, 1 to 3 for thirds of the capacity, and 4 for full. @param {number} rate @param {number} capacity */
function loadClass(rate, capacity) {
  const share = rate / capacity;
  return rate <= 0 ? 0 : share > 0.995 ? 4 : 1 + Math.floor(3 * share);
}

/** @param {Pen} pen @param {ArcGeometry} geometry @param {number[]} arcs @param {string} name @param {number} width */
export function strokeArcs(pen, { lines }, arcs, name, width) {
  pen.strokeStyle = colour(name);
  pen.lineWidth = width;
  pen.lineCap = width > 3 ? "round" : "butt";
  for (let first = 0; first < arcs.length; first += ARCS_PER_STROKE) {
    pen.beginPath();
    for (let index = first; index < Math.min(first + ARCS_PER_STROKE, arcs.length); index++) {
      const at = 4 * arcs[index];
      pen.moveTo(lines[at], lines[at + 1]);
      pen.lineTo(lines[at + 2], lines[at + 3]);
    }
    pen.stroke();
  }
}

/** Those of `arcs` that are in view, and so have a place. @param {ArcGeometry} geometry @param {number[]} arcs */
export function inView(geometry, arcs) {
  const { from, to } = geometry.plan.arcs;
  return arcs.filter((arc) => geometry.crossesView(from[arc], to[arc]));
}

/** @param {Pen} pen @param {ArcGeometry} geometry */
export function drawAdmissible(pen, geometry) {
  const arcs = inView(geometry, geometry.plan.admissible ?? []).filter((arc) => !geometry.plan.isExit(arc));
  strokeArcs(pen, geometry, arcs, "admissible", geometry.arcWidth * 1.6 + 2.5);
}

/** The network without flow. @param {Pen} pen @param {ArcGeometry} geometry */
export function drawNetwork(pen, geometry) {
  const { plan, visible, arcWidth, isDetailed } = geometry;
  const unused = visible.arcs.filter((arc) => !plan.isUsed(arc));
  strokeArcs(pen, geometry, unused, "unused", isDetailed ? 1.25 : 0.7);
  pen.setLineDash([2, 5]);
  strokeArcs(pen, geometry, visible.exits, "sink", 0.6);
  pen.setLineDash([]);
  strokeArcs(pen, geometry, visible.used, "load-0", arcWidth);
  if (isDetailed) drawArrowheads(pen, geometry, unused, "unused", 3.5);
}

/** A band around each arc of the cut, wide enough to be found on the map of a city. @param {Pen} pen @param {ArcGeometry} geometry */
export function drawCut(pen, geometry) {
  const arcs = inView(geometry, geometry.plan.cut.arcs);
  const band = Math.max(geometry.arcWidth * 1.5 + 4, arcs.length <= 30 ? 13 : 0);
  strokeArcs(pen, geometry, arcs.filter((arc) => !geometry.plan.isExit(arc)), "cut", band);
  pen.fillStyle = colour("cut");
  const exits = arcs.filter((arc) => geometry.plan.isExit(arc)).map((arc) => geometry.plan.arcs.from[arc]);
  for (const node of [...geometry.plan.cut.nodes, ...exits]) {
    pen.beginPath();
    pen.arc(geometry.x[node], geometry.y[node], Math.max(geometry.radius[node] + 5, 11), 0, 2 * Math.PI);
    pen.fill();
  }
}

/** @param {Pen} pen @param {ArcGeometry} geometry @param {number} time */
export function drawFlow(pen, geometry, time) {
  const { plan, visible, arcWidth, isDetailed } = geometry;
  /** @type {number[][]} */
  const classes = [[], [], [], [], []];
  /** @type {number[]} */
  const moving = [];
  for (const arc of visible.used) {
    const transit = plan.arcs.transit[arc];
    if (isDetailed && transit > 0) moving.push(arc);
    else classes[loadClass(plan.rates.mean(arc, time, transit), plan.capacity(arc))].push(arc);
  }
  classes.forEach((arcs, load) => load && strokeArcs(pen, geometry, arcs, `load-${load}`, arcWidth));
  moving.forEach((arc) => drawMovingFlow(pen, geometry, arc, time));
  if (!isDetailed) return;
  const arriving = (/** @type {number} */ arc) => loadClass(plan.rates.at(arc, time - plan.arcs.transit[arc]), plan.capacity(arc));
  for (const arc of visible.used) drawArrowheads(pen, geometry, [arc], `load-${arriving(arc)}`, arcWidth * 0.75 + 2);
}

/** Each piece where it has got to, with marks that travel at its speed. @param {Pen} pen @param {ArcGeometry} geometry @param {number} arc @param {number} time */
function drawMovingFlow(pen, geometry, arc, time) {
  const { plan, arcWidth } = geometry;
  const transit = plan.arcs.transit[arc];
  for (const [start, end, rate] of plan.rates.pieces(arc, time - transit, time)) {
    pen.beginPath();
    pen.moveTo(...geometry.along(arc, (time - end) / transit));
    pen.lineTo(...geometry.along(arc, (time - start) / transit));
    Object.assign(pen, { strokeStyle: colour(`load-${loadClass(rate, plan.capacity(arc))}`), lineWidth: arcWidth, lineCap: "butt" });
    pen.stroke();
    pen.setLineDash([0, MARK_SPACING]);
    pen.lineDashOffset = -(((end / transit) * geometry.length(arc)) % MARK_SPACING);
    Object.assign(pen, { strokeStyle: colour("card"), lineWidth: arcWidth * 0.45, lineCap: "round" });
    pen.stroke();
    pen.setLineDash([]);
  }
}

/** @param {Pen} pen @param {ArcGeometry} geometry @param {number[]} arcs @param {string} name @param {number} size Half the width. */
function drawArrowheads(pen, geometry, arcs, name, size) {
  pen.fillStyle = colour(name);
  for (const arc of arcs) {
    const length = geometry.length(arc);
    const tipAt = length - geometry.radius[geometry.plan.arcs.to[arc]] - 1;
    if (tipAt < 4 * size) continue;
    const [[x, y], [baseX, baseY]] = [tipAt, tipAt - 2 * size].map((pixels) => geometry.along(arc, pixels / length));
    const [right, down] = [(x - baseX) / 2, (y - baseY) / 2];
    pen.beginPath();
    pen.moveTo(x, y);
    pen.lineTo(baseX - down, baseY + right);
    pen.lineTo(baseX + down, baseY - right);
    pen.fill();
  }
}
