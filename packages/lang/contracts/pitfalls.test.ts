import { expect, it } from "vitest";
import { deployFiles } from "./testdata/harness.js";
import { PITFALLS } from "./testdata/pitfalls.js";

it.each(PITFALLS)("$name gives $result", async ({ name, text, result }) => {
  expect((await deployFiles({ [name]: text })).call("run")).toBe(result);
});
