// The pages of the problems whose answer is a curve.

import assert from "node:assert/strict";
import test from "node:test";
import { PHONE, float, flood, network, number, pixels, slideTo, text, visit, write } from "./visit.js";

const tradeoff = write("tradeoff", flood, "--points", "2");

test("the page of a trade-off draws and lists each plan", () =>
  visit(tradeoff.file, async (page) => {
    const { points } = tradeoff.result;
    const exact = (cell) => (cell.querySelector("small") ?? cell).textContent.replaceAll(",", "");
    assert.equal(await page.locator("tbody tr:has(.number)").count(), points.length);
    for (const [index, [deadline, cost]] of points.entries()) {
      const cells = page.locator("tbody tr:has(.number)").nth(index).locator("td");
      const shown = [await cells.nth(0).evaluate(exact), await cells.nth(1).evaluate(exact)];
      assert.deepEqual(shown.map(float), [deadline, cost].map(float));
    }
    assert((await pixels(page, "#tradeoff canvas", "load-3")).count > 30 * points.length);
    const { width } = await page.locator(".u-over").boundingBox();
    await page.hover(".u-over", { position: { x: width - 3, y: 50 } });
    await page.waitForSelector(".u-value:text-is('12,750')");
    assert.equal(await text(page, ".u-value"), "142");
  }));

test("the page of a trade-off fits a phone", () =>
  visit(tradeoff.file, async (page) => assert.equal(await page.evaluate(() => document.body.scrollWidth), 360), PHONE));

test("the page of an earliest arrival leads with its curve, which the slider follows", async () => {
  const input = network("town,hill,2,5,0\ntown,hill,4,10,0", "town,40\nhill,-40");
  const { file, result } = write("earliest-arrival", input);
  assert.deepEqual(result.arrivals.at(-1), ["15", "40"]);
  await visit(file, async (page) => {
    assert.match(await text(page, "header"), /complete by time 15 .* Best at every moment/);
    assert((await pixels(page, "#arrivals canvas", "sink")).count > 300);
    for (const [time, amount] of result.arrivals.map((point) => point.map(float))) {
      await slideTo(page, time);
      assert.equal(await number(page, "#arrived"), amount);
    }
    await page.click("#arrivals .u-over");
    assert(Math.abs((await number(page, "#arrived")) - 5) <= 0.1, "halfway, 2.5 units of time at rate 2 have arrived");
  });
});

test("the pages of a deadline plan, a maximum flow and the bottlenecks play to their amounts", async () => {
  const input = network("town,hill,2,5,1\ntown,hill,4,1,3", "town,40\nhill,-40");
  const questions = [
    [["solve", input, "--deadline", "12"], 40],
    [["max-flow", input, "--horizon", "6"], 22],
    [["bottlenecks", input], 40],
  ];
  for (const [words, amount] of questions) {
    await visit(write(...words).file, async (page) => {
      await page.press("#slider", "End");
      assert.equal(await number(page, "#arrived"), amount, words[0]);
    });
  }
});
