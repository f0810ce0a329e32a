// Writes pages with the command, and opens them in headless Chromium.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { after } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

export const root = fileURLToPath(new URL("../../../..", import.meta.url));
export const flood = path.join(root, "examples/flood");
export const PHONE = { viewport: { width: 360, height: 740 }, isMobile: true, hasTouch: true };

const workspace = JSON.parse(execFileSync("cargo", ["metadata", "--no-deps", "--format-version=1"], { cwd: root }));
const command = path.join(workspace.target_directory, "debug/flowtime");
const folder = fs.mkdtempSync(path.join(os.tmpdir(), "flowtime-"));
const browser = await chromium.launch({ executablePath: findChromium(), args: ["--disable-gpu", "--disable-quic"] });
after(async () => {
  await browser.close();
  fs.rmSync(folder, { recursive: true });
});

function findChromium() {
  const names = ["chromium", "chromium-browser", "google-chrome"];
  const places = process.env.PATH.split(path.delimiter).flatMap((place) => names.map((name) => path.join(place, name)));
  const found = process.env.CHROMIUM ?? places.find((place) => fs.existsSync(place));
  assert(found, "these tests need Chromium or Chrome: install it, or set CHROMIUM to its path");
  return found;
}

/** A folder with these tables. */
export function network(arcs, nodes) {
  const made = fs.mkdtempSync(path.join(folder, "net"));
  fs.writeFileSync(path.join(made, "arcs.csv"), `from,to,capacity,transit,cost\n${arcs}\n`);
  fs.writeFileSync(path.join(made, "nodes.csv"), `node,supply\n${nodes}\n`);
  return made;
}

/** Runs `flowtime`, and gives the path of its page and its JSON result. */
export function write(...words) {
  const made = fs.mkdtempSync(path.join(folder, "run"));
  const [file, json] = ["page.html", "result.json"].map((name) => path.join(made, name));
  execFileSync(command, [...words, "--report", file, "-o", json]);
  return { file, result: JSON.parse(fs.readFileSync(json)) };
}

/** Opens `file` for `use`, and fails if the page logs anything, throws, opens a dialog or makes a request. */
export async function visit(file, use, device = { viewport: { width: 1366, height: 768 } }) {
  const [page, address, faults] = [await browser.newPage(device), pathToFileURL(file).href, []];
  page.setDefaultTimeout(60_000);
  page.on("console", (message) => faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(error.stack));
  page.on("dialog", (dialog) => faults.push(`dialog: ${dialog.message()}`) && dialog.dismiss());
  page.on("request", (request) => request.url() === address || faults.push(`request: ${request.url()}`));
  try {
    await page.goto(address);
    await drawn(page);
    await use(page);
    await drawn(page);
    assert.doesNotMatch(await page.innerText("body"), /NaN|undefined|Infinity/);
  } finally {
    await page.close();
    assert.deepEqual(faults, []);
  }
}

/** Waits until the canvases show the latest change. */
export function drawn(page) {
  return page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
}

/** The text of an element, with plain single spaces. */
export async function text(page, selector) {
  return (await page.locator(selector).first().innerText()).replace(/\s+/g, " ").trim();
}

/** The first number in an element. */
export async function number(page, selector) {
  return parseFloat((await text(page, selector)).replaceAll(",", ""));
}

/** A fraction of a result file as a float. */
export function float(fraction) {
  const [numerator, denominator = 1] = fraction.split("/");
  return numerator / denominator;
}

/** Moves the slider to a `time` that is one of its stops. */
export async function slideTo(page, time) {
  const now = async () => Number(await page.getAttribute("#slider", "aria-valuetext"));
  await page.fill("#slider", "1");
  await page.fill("#slider", String(Math.round(time / (await now()))));
  assert.equal(await now(), time);
  await drawn(page);
}

/** How many pixels of a canvas have a colour of the style sheet, and where their middle is in the window. */
export async function pixels(page, canvas, colour) {
  await drawn(page);
  return page.locator(canvas).evaluate((canvas, name) => {
    const wanted = parseInt(getComputedStyle(canvas).getPropertyValue(`--${name}`).trim().slice(1), 16) * 256 + 255;
    const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
    copy.drawImage(canvas, 0, 0);
    const data = new DataView(copy.getImageData(0, 0, canvas.width, canvas.height).data.buffer);
    let [count, x, y] = [0, 0, 0];
    for (let index = 0; 4 * index < data.byteLength; index++) {
      if (data.getUint32(4 * index) !== wanted) continue;
      [count, x, y] = [count + 1, x + (index % canvas.width), y + Math.floor(index / canvas.width)];
    }
    const { left, top, width } = canvas.getBoundingClientRect();
    const scale = width / canvas.width / count;
    return { count, x: left + x * scale, y: top + y * scale };
  }, colour);
}
