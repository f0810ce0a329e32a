// The pages of the problems whose answer is a curve.

import assert from "node:assert/strict";
import test from "node:test";
import { PHONE, float, flood, pixels, text, visit, write } from "./visit.js";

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
