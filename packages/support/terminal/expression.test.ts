import { expect, test } from "vitest";
import { parseExpression } from "./expression.js";

test.each([
  ["", true],
  ["yes or no and no", true],
  ["(yes or no) and no", false],
  ["not no and not not yes", true],
  ["not (no or yes)", false],
  ['"two words"', true],
])("%j is %s", (text, value) => {
  expect(parseExpression(text, "-k")((name) => name === "yes" || name === "two words")).toBe(value);
});

test.each([
  ["a and", "expected a name, found the end"],
  ["(a", 'expected ")"'],
  ["a b", 'found "b"'],
  ["(".repeat(5000), "more than 2000 words"],
])("%.20s is refused", (text, message) => {
  expect(() => parseExpression(text, "-k")).toThrow(message);
});
