/** Holds the compiler's output to models that share no code with it. */
import fc from "fast-check";
import { expect, it } from "vitest";
import { compileFiles, deployFiles, feFunction } from "./testdata/harness.js";

const TYPES = [8, 128, 256].flatMap((bits) => [`u${bits}`, `i${bits}`]);
const OPERATIONS: Record<string, (a: bigint, b: bigint, wrap: (value: bigint) => bigint) => bigint | undefined> = {
  "a + b": (a, b) => a + b,
  "a - b": (a, b) => a - b,
  "a * b": (a, b) => a * b,
  "a / b": (a, b) => (b === 0n ? undefined : a / b),
  "a % b": (a, b) => (b === 0n ? undefined : a % b),
  "a ** (b & 3)": (a, b) => a ** (b & 3n),
  "a << (b & 127)": (a, b, wrap) => wrap(a << (b & 127n)),
  "a >> (b & 127)": (a, b) => a >> (b & 127n),
  "~a ^ b | 1": (a, b, wrap) => (wrap(~a) ^ b) | 1n,
  "if a <= b { 1 } else { 0 }": (a, b) => BigInt(a <= b),
};

function modelOf(type: string) {
  const bits = Number(type.slice(1));
  const wrap = (value: bigint) => (type[0] === "i" ? BigInt.asIntN(bits, value) : BigInt.asUintN(bits, value));
  const half = 1n << BigInt(bits - 1);
  const edges = [0n, 1n, 2n, -1n, half, half - 1n, 1n << BigInt(bits / 2)].map(wrap);
  const expected = (text: string, a: bigint, b: bigint) => {
    const result = OPERATIONS[text]?.(a, b, wrap);
    return result === undefined ? "! Panic(0x12)" : wrap(result) === result ? String(result) : "! Panic(0x11)";
  };
  return { edges, expected, wrap };
}

it.each(TYPES)("%s arithmetic is exact or panics", async (type) => {
  const { edges, expected } = modelOf(type);
  const texts = Object.keys(OPERATIONS);
  const arms = texts.map((text, index) => `${index} => { ${text} }`).join("\n");
  const contract = await deployFiles({
    "main.fe": feFunction(`op: u8, a: ${type}, b: ${type}`, type, `match op {\n${arms}\n_ => 0 }`),
  });
  for (const [op, text] of texts.entries()) {
    for (const a of edges)
      for (const b of edges)
        expect(contract.call("run", [op, a, b]), `${text} for ${a}, ${b}`).toBe(expected(text, a, b));
  }
});

it.each(["u8", "i8", "u256", "i256"])("%s wraps and saturates", async (type) => {
  const { edges, wrap } = modelOf(type);
  const least = type[0] === "i" ? wrap(1n << BigInt(Number(type.slice(1)) - 1)) : 0n;
  const most = wrap(least - 1n);
  const calls = ["wrapping", "saturating"].flatMap((kind) =>
    ["add", "sub", "mul"].map((name) => `a.${kind}_${name}(b)`),
  );
  const contract = await deployFiles({ "main.fe": feFunction(`a: ${type}, b: ${type}`, `[${type}; 6]`, `[${calls}]`) });
  for (const a of edges) {
    for (const b of edges) {
      const exact = [a + b, a - b, a * b];
      const saturated = exact.map((value) => (wrap(value) === value ? value : value < least ? least : most));
      expect(contract.call("run", [a, b]), `${a}, ${b}`).toBe(`[${[...exact.map(wrap), ...saturated].join(", ")}]`);
    }
  }
});

it("gives a constant the value that the same expression has at run time", async () => {
  const indices = fc.tuple(
    fc.constantFrom(...TYPES),
    fc.constantFrom(...Object.keys(OPERATIONS)),
    fc.nat(6),
    fc.nat(6),
  );
  for (const [type, text, i, j] of fc.sample(indices, { seed: 1, numRuns: 60 })) {
    const { edges, expected } = modelOf(type);
    const [a, b] = [edges[i] as bigint, edges[j] as bigint];
    const items = `const fn f(a: ${type}, b: ${type}) -> ${type} { ${text} }\nconst X: ${type} = f(a: ${a}, b: ${b})`;
    const files = { "main.fe": feFunction("", type, "X", items) };
    const result = expected(text, a, b);
    if (result.startsWith("!"))
      await expect(compileFiles(files)).rejects.toThrow(result.includes("0x12") ? "divides by zero" : "overflows");
    else expect((await deployFiles(files)).call("run")).toBe(result);
  }
});

/** An expression with side effects, as source and as a function on the same state. */
interface Term {
  readonly text: string;
  run(state: Map<string, bigint>): bigint;
}

const MASK = 0xffffn;
const PLACES = ["x", "p.0", "p.1", "store.n"];

const { term } = fc.letrec<{ term: Term; place: Pick<Term, "text"> & { find(state: Map<string, bigint>): string } }>(
  (tie) => ({
    place: fc.oneof(
      { maxDepth: 5, depthIdentifier: "tree" },
      fc.constantFrom(...PLACES).map((text) => ({ text, find: () => text })),
      fc.tuple(fc.constantFrom("xs", "store.xs", "store.map"), tie("term")).map(([base, index]) => ({
        text: `${base}[${index.text} % 2]`,
        find: (state: Map<string, bigint>) => `${base}[${index.run(state) % 2n}]`,
      })),
    ),
    term: fc.oneof(
      { maxDepth: 5, depthIdentifier: "tree" },
      fc.bigInt(0n, 99n).map((value): Term => ({ text: `${value}`, run: () => value })),
      tie("place").map((place): Term => ({ text: place.text, run: (state) => state.get(place.find(state)) ?? 0n })),
      fc
        .tuple(
          tie("term"),
          tie("term"),
          fc.constantFrom("(($ * 3 + @) & 65535)", "mix($, @)", "fold(($, @))", "fold(swap((@', $')))"),
        )
        .map(([a, b, form]): Term => {
          const isSwapped = form.includes("'");
          const text = form.replaceAll("'", "").replace(/[$@]/g, (mark) => (mark === "$" ? a : b).text);
          return {
            text,
            run: (state) => {
              const early = (isSwapped ? b : a).run(state);
              const late = (isSwapped ? a : b).run(state);
              return (isSwapped ? late * 3n + early : early * 3n + late) & MASK;
            },
          };
        }),
      fc.tuple(tie("place"), tie("term"), tie("term"), fc.constantFrom("=", "^=")).map(
        ([place, value, then, operator]): Term => ({
          text: `({ ${place.text} ${operator} ${value.text}; ${then.text} })`,
          run: (state) => {
            const key = place.find(state);
            const old = operator === "=" ? 0n : (state.get(key) ?? 0n);
            state.set(key, old ^ value.run(state));
            return then.run(state);
          },
        }),
      ),
      fc.tuple(tie("place"), tie("term")).map(
        ([place, value]): Term => ({
          text: `exchange(mut ${place.text}, ${value.text})`,
          run: (state) => {
            const key = place.find(state);
            const next = value.run(state);
            const old = state.get(key) ?? 0n;
            state.set(key, next);
            return old;
          },
        }),
      ),
      // A method that changes, by another way, the place that its `self` was read from.
      fc.tuple(fc.constantFrom("store.pair", "store.pairs.get(0)"), tie("term")).map(
        ([receiver, value]): Term => ({
          text: `${receiver}.overwrite(${value.text})`,
          run: (state) => {
            const old = state.get("pair") ?? 0n;
            state.set("pair", value.run(state));
            return old;
          },
        }),
      ),
      fc.tuple(tie("term"), tie("term"), tie("term")).map(
        ([subject, one, other]): Term => ({
          text: `({ const ONE: u256 = 1; match ${subject.text} % 3 { ZERO => 5, ONE => ${one.text}, _ => ${other.text} } })`,
          run: (state) => {
            const value = subject.run(state) % 3n;
            return value === 0n ? 5n : (value === 1n ? one : other).run(state);
          },
        }),
      ),
      fc.tuple(tie("term"), tie("term"), tie("term")).map(
        ([subject, even, odd]): Term => ({
          text: `(match evenness(${subject.text}) { Some(half) => (${even.text}) ^ half, None => ${odd.text} })`,
          run: (state) => {
            const value = subject.run(state);
            return value % 2n === 0n ? even.run(state) ^ (value / 2n) : odd.run(state);
          },
        }),
      ),
    ),
  }),
);

const ITEMS = `struct Store { n: u256, xs: [u256; 2], map: StorageMap<u256, u256>, pair: Pair, pairs: StorageMap<u256, Pair> }
struct Pair { a: u256, b: u256 }
const ZERO: u256 = 0
impl Pair {
  fn overwrite(self, _ a: u256) -> u256 uses (store: mut Store) {
    store.pair.a = a
    store.pairs.set(0, store.pair)
    self.a
  }
}
fn mix(_ a: u256, _ b: u256) -> u256 { (a * 3 + b) & 65535 }
fn fold(_ pair: (u256, u256)) -> u256 { mix(pair.0, pair.1) }
fn swap<A, B>(_ pair: (A, B)) -> (B, A) { (pair.1, pair.0) }
fn exchange(_ place: mut u256, _ next: u256) -> u256 { let old: u256 = place; place = next; old }
fn evenness(_ n: u256) -> Option<u256> { if n % 2 == 0 { Some(n / 2) } else { None } }`;
const FINAL = [...PLACES, ...["xs", "store.xs", "store.map"].flatMap((base) => [`${base}[0]`, `${base}[1]`])];

it("keeps the order of reads and writes in random programs", async () => {
  const property = fc.asyncProperty(fc.array(term, { minLength: 4, maxLength: 4 }), async (terms) => {
    const state = new Map([
      ["x", 7n],
      ["p.0", 7n],
      ["p.1", 2n],
      ["xs[0]", 7n],
      ["xs[1]", 7n],
    ]);
    const expected = [...terms.map((each) => each.run(state)), ...FINAL.map((place) => state.get(place) ?? 0n)];
    const body = `let mut x = a; let mut p: (u256, u256) = (a, 2); let mut xs = [a; 2]; [${[...terms.map(({ text }) => text), ...FINAL]}]`;
    const contract = await deployFiles({ "main.fe": feFunction("a: u256", `[u256; ${expected.length}]`, body, ITEMS) });
    expect(contract.call("run", [7]), body).toBe(`[${expected.join(", ")}]`);
  });
  await fc.assert(property, { seed: 2, numRuns: 50 });
});

/** Each language's operators, loosest first, from its own parser. */
const GRAMMARS = {
  fe: [["|"], ["^"], ["&"], ["<<", ">>"], ["+", "-"], ["*", "/", "%"], ["**"]],
  sw: [["|"], ["^"], ["&"], ["<<", ">>"], ["+", "-"], ["*", "/", "%", "**"]],
};

/** Splits at the loosest operator, and puts in every parenthesis. */
function parenthesized(tokens: readonly string[], language: keyof typeof GRAMMARS): string {
  const level = GRAMMARS[language].find((operators) => tokens.some((token) => operators.includes(token)));
  if (!level) return tokens.join("");
  const at = level.join() === "**" ? tokens.indexOf("**") : tokens.findLastIndex((token) => level.includes(token));
  return `(${parenthesized(tokens.slice(0, at), language)} ${tokens[at]} ${parenthesized(tokens.slice(at + 1), language)})`;
}

it.each(["fe", "sw"] as const)("groups operators as %s does", async (language) => {
  const operators = GRAMMARS[language].flat();
  const chains = operators.flatMap((first) => operators.map((second) => ["a", first, "b", second, "c"]));
  const step = fc.tuple(fc.constantFrom(...operators), fc.constantFrom("a", "b", "c"));
  const longer = fc.sample(fc.array(step, { minLength: 3, maxLength: 5 }), { seed: 5, numRuns: 20 });
  chains.push(...longer.map((steps) => ["a", ...steps.flat()]));
  const resultsOf = async (texts: string[]) => {
    const body = `match n { ${texts.map((text, index) => `${index} => ${text},`).join("\n")} _ => 0 }`;
    const params = "n: u8, a: u64, b: u64, c: u64";
    const source = {
      fe: feFunction(params, "u64", body),
      sw: `impl Contract { fn run(${params}) -> u64 { ${body} } }`,
    };
    const contract = await deployFiles({ [`main.${language}`]: source[language] });
    return texts.map((_, index) => [chains[index]?.join(" "), contract.call("run", [index, 29, 3, 2])]);
  };
  expect(await resultsOf(chains.map((tokens) => tokens.join(" ")))).toEqual(
    await resultsOf(chains.map((tokens) => parenthesized(tokens, language))),
  );
});
