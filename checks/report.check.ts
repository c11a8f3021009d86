/** The HTML report of `consume`, in a real browser. */
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { expect, it } from "vitest";
import { findBinary } from "../packages/clients/index.js";
import { edited, samples, Workspace } from "../packages/consume/testdata/workspace.js";
import { clientPath } from "./support.js";

const HOSTILE = '</script><img src=x onerror="document.title=1">$(touch owned)';

it("filters cases, shows the trace difference and the chart, keeps ids as text, and loads nothing", async () => {
  const { load, rejected } = samples("state");
  const many = Object.fromEntries(Array.from({ length: 250 }, (_, index) => [`plain ${index}`, rejected]));
  const benchmarks = { "a[benchmark-gas-value_1M]": samples("blockchain").load };
  const space = new Workspace({
    "a.json": { [HOSTILE]: load, ...many, ...benchmarks, later: edited(rejected, "Shanghai", "Cancun") },
    // A geth whose SLOAD reads another value.
    evm: `#!/bin/sh
      for file; do :; done
      [ -f "$file" ] && grep -q onerror "$file" && sed -i 's/"0xab"/"0xcd"/' "$file"
      exec "${clientPath("evm")}" "$@"`,
  });
  expect(space.consume("direct --input a.json --bin ./evm --html report.html").lastLine).toBe(
    "252 passed, 1 failed, 0 skipped",
  );
  expect(() => space.read("owned")).toThrow("ENOENT");

  const browser = await chromium.launch({ executablePath: findBinary("chromium") ?? "chromium" });
  try {
    const page = await browser.newPage();
    const url = pathToFileURL(join(space.root, "report.html")).href;
    const events: string[] = [];
    page.on("request", (request) => events.push(request.url()));
    page.on("pageerror", ({ message }) => events.push(message));
    await page.goto(url);
    const cases = page.locator("#cases details");
    expect(await cases.first().locator(".id").innerText()).toBe(HOSTILE);
    expect(await cases.first().locator(".ours").innerText()).toMatch(/ADD.*0xab/);
    expect(await cases.first().locator(".theirs").innerText()).toMatch(/ADD.*0xcd/);
    expect((await page.locator("#benchmarks .bar").boundingBox())?.width).toBeGreaterThan(0);

    expect(await cases.count()).toBe(200);
    await page.getByRole("button", { name: "Show more" }).click();
    expect(await cases.count()).toBe(253);
    await page.selectOption("[name=fork]", "Cancun");
    expect(await cases.locator(".id").allInnerTexts()).toEqual(["later"]);
    await page.selectOption("[name=fork]", "");
    await page.selectOption("[name=outcome]", "passed");
    await page.fill("[name=search]", "PLAIN 24");
    expect(await page.innerText("#count")).toBe("11 of 253 cases");

    expect([await page.title(), await page.locator("img").count(), events]).toEqual(["consume direct", 0, [url]]);
  } finally {
    await browser.close();
  }
});
