// Pages of awkward networks.

import assert from "node:assert/strict";
import fs from "node:fs";
import test from "node:test";
import { drawn, network, pixels, root, text, visit, write } from "./visit.js";

for (const name of ["</script><b>x", "<!--<script>", "&amp; <img src=x onerror=alert(1)>"]) {
  test(`a node named ${name} is shown as that text`, async () => {
    const input = network(`${name},shop,2,5,1`, `${name},7\nshop,-7`);
    await visit(write("solve", input, `--title=${name}`).file, async (page) => {
      assert((await page.title()).startsWith(`${name}: `));
      assert.equal(await text(page, "header .title"), name);
      assert((await text(page, "#obstacle")).includes(`${name} → shop`));
      assert.equal(await text(page, "#route-rows td"), `${name} → shop`);
      const { x, y } = await pixels(page, "#marks", "cut");
      await page.mouse.move(x, y);
      assert((await text(page, "#tip")).startsWith(`${name} → shop`));
      await page.click("#details .row:has(.bar)");
      assert.equal(await text(page, "#details h2"), name);
      assert.equal(await page.locator("b, img").count(), 0);
    });
  });
}

const cases = fs.readFileSync(`${root}/tests/cases/expected.csv`, "utf8").split("\n");
for (const [name] of cases.map((row) => row.split(",")).filter(([, status]) => status === "optimal")) {
  test(`the page of ${name} ends with everything delivered`, () =>
    visit(write("solve", `${root}/tests/cases/${name}`).file, async (page) => {
      await page.press("#slider", "End");
      assert.deepEqual([await text(page, "#home"), await text(page, "#moving")], ["0", "0"]);
      for (const row of ["#details .row", "#route-rows button"]) {
        if (await page.locator(row).count()) await page.click(row);
        await drawn(page);
      }
    }));
}
