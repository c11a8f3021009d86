import { afterEach, expect, test, vi } from "vitest";
import { Progress } from "./progress.js";
import { paint } from "./style.js";

function screen(isTTY: boolean) {
  const written: string[] = [];
  return { written, isTTY, columns: 40, write: (text: string) => written.push(text) };
}

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllEnvs();
});

test("a terminal gets a bar that fits its width and is taken away at the end", () => {
  vi.stubEnv("TERM", "xterm");
  const stream = screen(true);
  const progress = new Progress("run", 4, stream);
  progress.advance(1, "a status that is too long");
  progress.finish();
  expect(stream.written).toEqual([`\r\x1b[2Krun ${"█".repeat(6)}${"░".repeat(18)} 25% a stat`, "\r\x1b[2K"]);
});

test("a log gets a plain line now and then", () => {
  vi.useFakeTimers();
  const stream = screen(false);
  const progress = new Progress("run", 4, stream);
  progress.advance();
  vi.advanceTimersByTime(10_000);
  progress.advance(1, "going");
  progress.finish();
  expect(stream.written).toEqual(["run: 50% going\n"]);
});

test("colour is for terminals without NO_COLOR", () => {
  vi.stubEnv("TERM", "xterm").stubEnv("NO_COLOR", "");
  expect([paint("red", "x", screen(true)), paint("red", "x", screen(false))]).toEqual(["\x1b[31mx\x1b[0m", "x"]);
  vi.stubEnv("NO_COLOR", "1");
  expect(paint("red", "x", screen(true))).toBe("x");
});
