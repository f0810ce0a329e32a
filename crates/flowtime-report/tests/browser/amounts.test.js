// What the page shows at a moment, against sums over the solution file.

import assert from "node:assert/strict";
import fs from "node:fs";
import test from "node:test";
import { float, flood, number, slideTo, text, visit, write } from "./visit.js";

const TIMES = [0, 5, 12.5, 40, 77, 141, 142];
const table = (name) =>
  fs
    .readFileSync(`${flood}/${name}`, "utf8")
    .trim()
    .split("\n")
    .slice(1)
    .map((row) => row.split(","));
const transits = table("arcs.csv").map((row) => Number(row[3]));
const terminals = table("nodes.csv").flatMap(([name, supply]) => (Number(supply) ? [[name, Number(supply)]] : []));
const sum = (values) => values.reduce((total, value) => total + value, 0);

function entered({ pieces }, time) {
  const amount = ([start, end, rate]) => rate * Math.max(0, Math.min(end, time) - start);
  return sum(pieces.map((piece) => amount(piece.map(float))));
}

function exited(arc, time) {
  return entered(arc, time - transits[arc.arc]);
}

/** What has reached `node` by `time`, less what has left it. */
function gained({ flow }, node, time) {
  return sum(flow.map((arc) => (arc.to === node) * exited(arc, time) - (arc.from === node) * entered(arc, time)));
}

/** The page shows these amounts in whole units. */
function assertRounds(shown, exact, what, slack = 0.5) {
  assert(Math.abs(shown - exact) <= slack + 1e-9, `${what}: the page shows ${shown} for ${exact}`);
}

const direct = write("solve", flood, "--no-wait");

async function checkTerminals(page) {
  for (const time of TIMES) {
    await slideTo(page, time);
    const totals = { home: 0, arrived: 0 };
    for (const [name, supply] of terminals) {
      const held = Math.max(supply, 0) + gained(direct.result, name, time);
      totals[supply > 0 ? "home" : "arrived"] += held;
      assertRounds(await number(page, `.row:has(.bar):has-text("${name}") > :last-child`), held, `${name} at ${time}`);
    }
    totals.moving = 2600 - totals.home - totals.arrived;
    for (const [id, total] of Object.entries(totals))
      assertRounds(await number(page, `#${id}`), total, `${id} at ${time}`);
  }
}

test("the slider shows what each source and sink holds, and the totals", () => visit(direct.file, checkTerminals));

test("what is on the way is on an arc or in a queue", async () => {
  const { file, result } = write("solve", flood);
  await visit(file, async (page) => {
    for (const time of TIMES) {
      await slideTo(page, time);
      const onArcs = sum(result.flow.map((arc) => entered(arc, time) - exited(arc, time)));
      const queued = (await number(page, "#queued")) || 0;
      assertRounds((await number(page, "#moving")) - queued, onArcs, `on arcs at ${time}`, 1);
    }
  });
});

test("a page in frames shows the same amounts, and says that it is sampled", async () => {
  const html = fs.readFileSync(direct.file, "utf8").replace(/(?<=id="data">).*?(?=<\/script>)/, (json) => {
    const data = JSON.parse(json);
    const inFrames = (row) => row.map((value, index) => (index % 2 ? value * 2 : value));
    for (const name of ["rates", "sent", "received", "waiting"]) data.motion[name] = data.motion[name].map(inFrames);
    return JSON.stringify({ ...data, motion: { ...data.motion, frame: 0.5 } });
  });
  fs.writeFileSync(`${direct.file}.sampled.html`, html);
  await visit(`${direct.file}.sampled.html`, async (page) => {
    assert.match(await text(page, "#caveats"), /sampled every 0.5 units of time; the headline figures are exact/);
    await checkTerminals(page);
  });
});
