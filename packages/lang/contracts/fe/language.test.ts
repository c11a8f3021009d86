import { describe, expect, it } from "vitest";
import { getFork } from "../../../forks/index.js";
import { deployFiles, feFunction } from "../testdata/harness.js";

/** The items, the return type, the body, and the result. `a` is 3 and `b` is 5, known only at run time. */
const CASES: Record<string, [items: string, returns: string, body: string, result: string]> = {
  precedence: [
    "",
    "(u256, u256, bool)",
    "(a + b * 2 ** 3 ** 1, 1 << a + 1 | b & 4, a < b && !(a >= b) || b / 0 == 1)",
    "(43, 20, true)",
  ],
  "shadowing and copies": [
    "",
    "(u256, u256)",
    "let mut x = a\nlet y = x\nx += 1\n{ let x = 100\n x }\nlet x = x * 2\n(x, y)",
    "(8, 3)",
  ],
  "operands run from left to right": [
    "",
    "(u256, u256, u256)",
    "let mut x = a\n(x, x + { x = 10\n x }, x)",
    "(3, 13, 10)",
  ],
  "fields run in the order written": [
    "struct P { x: u256, y: u256 }\nfn next(_ n: mut u256) -> u256 { n += 1\n n }",
    "P",
    "let mut n = a\nP { y: next(mut n), x: next(mut n) }",
    "(x: 5, y: 4)",
  ],
  "a struct built from itself": [
    "struct P { x: u256, y: u256 }",
    "P",
    "let mut p = P { x: a, y: b }\np = P { x: p.y, y: p.x }\np",
    "(x: 5, y: 3)",
  ],
  "while, break and continue": [
    "",
    "u256",
    "let mut i = 0\nlet mut sum = 0\nwhile true { i += 1\n if i == a { continue }\n if i > b { break }\n sum += i }\nsum",
    "12",
  ],
  "for over a range, signed too": [
    "",
    "(u256, i8)",
    "let mut s = 0\nfor i in a..b { for _ in 0..i { s += i } }\nlet mut t: i8 = 0\nfor i in -3..2 { t += i }\n(s, t)",
    "(25, -5)",
  ],
  "for over an array": [
    "",
    "u256",
    "let mut xs = [(a, 1), (b, 10)]\nlet mut s = 0\nfor (x, w) in xs { xs[1].0 = 0\n s += x * w }\ns",
    "53",
  ],
  "arrays are values": [
    "",
    "([u256; 7], u256, u256)",
    "let mut xs = [a; 7]\nlet ys = xs\nxs[b] = 9\n(xs, ys[b], xs.len())",
    "([3, 3, 3, 3, 3, 9, 3], 3, 7)",
  ],
  "an index past the end": ["", "u256", "[1, 2, 3][a]", "! Panic(0x32)"],
  "a constant index past the end": ["", "u256", "let mut xs = [a, b]\nxs[2] = 1\n0", "! Panic(0x32)"],
  "nested arrays": [
    "",
    "[[u8; 2]; 2]",
    "let mut m: [[u8; 2]; 2] = [[0; 2]; 2]\nm[a - 2][b - 5] = 7\nm",
    "[[0, 0], [7, 0]]",
  ],
  "enums with payloads": [
    "enum Shape { Dot, Square(u256), Box { w: u256, h: u256 } }\nfn area(_ s: Shape) -> u256 { match s {\n Shape::Dot => 0\n Shape::Square(n) => n * n\n Shape::Box { w, h: tall } => w * tall } }",
    "[u256; 3]",
    "[area(Shape::Dot), area(Shape::Square(a)), area(Shape::Box { w: a, h: b })]",
    "[0, 9, 15]",
  ],
  "nested, literal and | patterns": [
    "const FIVE: u256 = 5\nfn f(_ v: (Option<Option<u8>>, u256)) -> u8 { match v { (Some(Some(1 | 2)), _) => 1, (Some(Some(n)), FIVE) => n, (Some(None), ..) => 3, _ => 4 } }",
    "[u8; 5]",
    "[f((Some(Some(2)), a)), f((Some(Some(255)), b)), f((Some(None), b)), f((None, b)), f((Some(Some(9)), a))]",
    "[1, 255, 3, 4, 4]",
  ],
  "if let and while let": [
    "",
    "u256",
    "let mut next = Some(a)\nlet mut s = 0\nwhile let Some(n) = next { s += n\n next = if n > 0 { Some(n - 1) } else { None } }\nif let None = next { s } else { 0 }",
    "6",
  ],
  "Option and Result": [
    "",
    "(u256, bool, u256, bool)",
    "let r: Result<u8, u256> = Option::None.ok_or(2)\n(Some(a).unwrap(), r.is_err(), r.unwrap_or(b), r.err() == Some(2))",
    "(3, true, 5, true)",
  ],
  "unwrap of None": ["", "u256", "Option<u256>::None.unwrap()", "! Panic(0x1)"],
  "unwrap of Err": ["enum E { A, B(u256) }", "u256", "Result::Err(E::B(b)).unwrap()", "! E::B(5)"],
  "equality ignores what an older variant left": [
    "enum E { A(u256, u256), B(u256) }",
    "bool",
    "let mut e = E::A(a, b)\ne = E::B(a)\ne == E::B(3)",
    "true",
  ],
  strings: [
    "",
    "(String<40>, u256, bool, u8)",
    'let s: String<40> = "héllo, a string of more than 32 bytes"\n(s, s.len(), s == "héllo", match s { "x" => 1, _ => 2 })',
    '("héllo, a string of more than 32 bytes", 38, false, 2)',
  ],
  "labelled arguments": [
    "fn cut(_ x: u256, by divisor: u256, b: u256) -> u256 { x / divisor + b }",
    "u256",
    "cut(30, by: a, b)",
    "15",
  ],
  "methods and mut self": [
    "struct C2 { n: u256, m: u256 }\nimpl C2 { fn new(n: u256) -> Self { Self { n, m: 0 } }\n fn bump(mut self) { self.n += 1 }\n fn bumped(mut own self) -> Self { self.bump()\n self } }",
    "(u256, u256)",
    "let mut c = C2::new(n: a)\nc.bump()\nlet d = c.bumped()\n({ c }).bump()\n(c.n, d.n)",
    "(4, 5)",
  ],
  "traits, defaults and bounds": [
    "trait Sized2 { fn size(self) -> u256\n fn twice(self) -> u256 { self.size() * 2 } }\nimpl Sized2 for u256 { fn size(self) -> u256 { self } }\nimpl<A: Sized2, B> Sized2 for (A, B) where B: Sized2 { fn size(self) -> u256 { self.0.size() + self.1.twice() } }\nfn total<T: Sized2>(_ x: T) -> u256 { x.twice() }",
    "(u256, u256)",
    "(total(a), total<(u256, (u256, u256))>((a, (a, b))))",
    "(6, 58)",
  ],
  "a generic trait and a supertrait": [
    "trait Make<T>: Default { fn make(_ x: T) -> Self }\nimpl Make<bool> for u8 { fn make(_ x: bool) -> u8 { 1 } }\nimpl Make<u256> for u8 { fn make(_ x: u256) -> u8 { 2 } }\nfn both<M: Make<bool>>() -> (M, M) { (M::make(true), M::default()) }",
    "(u8, (u8, u8))",
    "(u8::make(a), both())",
    "(2, (1, 0))",
  ],
  "const generics": [
    "fn sum<const N: usize>(_ xs: [u256; N]) -> u256 { let mut s = 0\n for i in 0..N { s += xs[i] }\n s }",
    "(u256, u256)",
    "(sum([a]), sum([a, b, 1]))",
    "(3, 9)",
  ],
  "operators of the program's own": [
    "use core::ops::{Add, Eq}\nstruct M7 { n: u256 }\nimpl Add for M7 { fn add(self, _ o: M7) -> M7 { M7 { n: self.n + o.n } } }\nimpl Eq for M7 { fn eq(self, _ o: M7) -> bool { self.n % 7 == o.n % 7 } }\nfn same<T>(_ x: T, _ y: T) -> bool { x == y }",
    "(bool, bool, bool)",
    "let mut x = M7 { n: a }\nx += M7 { n: b }\n(x == M7 { n: 1 }, x != M7 { n: 1 }, same(x, M7 { n: 15 }))",
    "(true, false, true)",
  ],
  recursion: [
    "fn fib(_ n: u256) -> u256 { if n < 2 { n } else { fib(n - 1) + fib(n - 2) } }",
    "u256",
    "fib(a * b)",
    "610",
  ],
  "mutual recursion through a borrow": [
    "fn even(_ n: u256, _ seen: mut [u256; 2]) -> (bool, u256) { if n == 0 { return (true, 0) }\n let mut own_seen = [n, 0]\n let (r, _) = odd(n - 1, mut own_seen)\n seen[1] += own_seen[0] + own_seen[1]\n (r, n) }\nfn odd(_ n: u256, _ seen: mut [u256; 2]) -> (bool, u256) { if n == 0 { (false, 0) } else { even(n - 1, mut seen) } }",
    "((bool, u256), [u256; 2])",
    "let mut seen = [0, 0]\n(even(b, mut seen), seen)",
    "((false, 5), [0, 9])",
  ],
  "const and const fn": [
    'const fn squares() -> [u256; N] { let mut t = [0; N]\n for i in 0..N { t[i] = i * i }\n t }\nconst fn fact(_ n: u256) -> u256 { if n == 0 { 1 } else { n * fact(n - 1) } }\nconst N: usize = fact(3) + 1\nconst TABLE: [u256; N] = squares()\nconst SELECTOR: u32 = sol("transfer(address,uint256)")',
    "(u256, u256, u32)",
    "(TABLE[b], fact(b), SELECTOR)",
    `(25, 120, ${0xa9059cbb})`,
  ],
  conversions: [
    "",
    "(i16, Option<u8>, Option<u8>, u8, i8, u256)",
    "let n: i8 = -1\n(n as i16, n.downcast(), a.downcast(), (a + 256).downcast_truncate(), (b * 99).downcast_saturate(), (a < b) as u256)",
    "(-1, Option::None, Option::Some(3), 3, 127, 1)",
  ],
  "wrapping and limits": [
    "",
    "(u8, i8, u256)",
    "(u8::max().wrapping_add(2), i8::min().wrapping_sub(1), a.wrapping_sub(b).wrapping_mul(u256::max()))",
    "(1, 127, 2)",
  ],
  addresses: [
    "",
    "(bool, u256)",
    "(Address { inner: ctx.caller().inner } == ctx.origin(), Address::zero().inner)",
    "(true, 0)",
  ],
  "an address that is too wide": ["", "Address", "Address { inner: a << 159 }", "! Panic(0x11)"],
  "assert with no message": ["", "u256", "assert(a < b)\nassert!(a > b)\n1", "! Panic(0x1)"],
  "assert with a message": [
    "",
    "u256",
    'assert!(a > b, "a message that is longer than one word")\n1',
    '! Error("a message that is longer than one word")',
  ],
  "a custom error": [
    "#[error]\nstruct TooLow { have: u256, need: u256 }",
    "u256",
    "revert_error(TooLow { have: a, need: b })",
    "! TooLow(have: 3, need: 5)",
  ],
  "effects reach storage and memory alike": [
    "struct Store { n: u256, m: u256 }\nfn add(_ x: u256) uses (s: mut Store) { s.n += x }",
    "(u256, u256)",
    "add(a)\nlet mut local = Store { n: 100, m: 0 }\nwith (Store = local) { add(b) }\nadd(a)\n(store.n, local.n)",
    "(6, 105)",
  ],
  "unchecked arithmetic": [
    "#[arithmetic(unchecked)]\nmod fast {\npub fn all(_ x: u8, _ y: i8) -> (u8, u8, u8, u8, i8, i8) { (x - 4, x * 100, x / 0, x ** 6, -y, y / -1) }\n#[arithmetic(checked)]\npub fn safe(_ x: u8) -> u8 { x - 4 } }",
    "(u8, u8, u8, u8, i8, i8)",
    "fast::all(3, -128)",
    "(255, 44, 0, 217, -128, -128)",
  ],
  "unchecked arithmetic ends with its module": [
    "mod fast { #![arithmetic(unchecked)]\npub fn less(_ x: u256) -> u256 { x - 4 } }\nfn more(_ x: u256) -> u256 { x + 1 }",
    "u256",
    "more(fast::less(a))",
    "! Panic(0x11)",
  ],
  "the numeric library": [
    "",
    "(u8, Option<i8>, i8, u256, u256, u256)",
    "let least = i8::min()\n(least.unsigned_abs(), least.checked_abs(), (least + 1).abs(), isqrt(a * b), mulmod(u256::max(), a, 7), gwei(a))",
    "(128, Option::None, 127, 3, 3, 3000000000)",
  ],
  "prefix and assigning operators of a program's type": [
    "struct N { n: u256 }\nimpl Neg for N { fn neg(self) -> N { N { n: 10 - self.n } } }\nimpl AddAssign for N { fn add_assign(mut self, _ other: N) { self.n *= other.n } }",
    "u256",
    "let mut x = N { n: a }\nx += -x\nx.n",
    "21",
  ],
  "a local reference": [
    "",
    "(u256, u256)",
    "let mut p = (a, b)\nlet r: mut u256 = mut p.1\nr += 1\nlet copy: u256 = r\nr += 1\n(p.1, copy)",
    "(7, 6)",
  ],
  "a reference to memory or to storage, returned and held": [
    "struct Store { pair: (u256, u256) }\nstruct Held { to: mut (u256, u256) }\nfn pick(_ first: bool, _ x: mut (u256, u256), _ y: mut (u256, u256)) -> Option<mut (u256, u256)> { if first { Some(mut x) } else { Some(mut y) } }",
    "(u256, u256)",
    "let mut local = (0, 1)\nfor i in 0..3 { let held = Held { to: pick(i == 0, mut local, mut store.pair).unwrap() }\nheld.to.1 += a }\n(local.1, store.pair.1)",
    "(4, 6)",
  ],
  "a map travels as a handle": [
    "struct Store { n: u256, maps: [Map<u256, u256>; 2] }\nfn swap<T>(_ two: [T; 2]) -> [T; 2] { [two[1], two[0]] }",
    "(u256, u256, u256)",
    "let copy = store\nstore.n = 1\nlet mut first = swap(copy.maps)[0]\nfirst.set(a, b)\n(store.maps[0][a], store.maps[1][a], copy.n)",
    "(0, 5, 0)",
  ],
  "a stated root is shared, and kept free": [
    "struct Store { free: Map<u256, u256>, one: StorageMap<u256, u256, 0>, two: StorageMap<u256, u256, 0> }",
    "(u256, u256)",
    "store.one.set(a, b)\n(store.two.get(a), store.free.get(a))",
    "(5, 0)",
  ],
  "the variants of an enum share their maps": [
    "struct Store { e: E }\nenum E { A(Map<u256, u256>), B(Map<u256, u256>, u256) }",
    "u256",
    "if let E::A(mut map) = store.e { map[a] = b\nstore.e = E::B(map, 1) }\nif let E::B(map, n) = store.e { map[a] + n } else { 0 }",
    "6",
  ],
  "a new map takes its field's place": [
    "struct Store { n: u256, map: Map<u256, u256> }",
    "u256",
    "store = Store { n: a, map: Map::new() }\nstore.map[1] = b\nstore.n + store.map[1]",
    "8",
  ],
  "a map with no place": ["", "u256", "let map: Map<u256, u256> = Map::new()\nmap[a]", "! Panic(0x1)"],
  "a map moved to another place": [
    "struct Store { x: Map<u256, u256>, y: Map<u256, u256> }",
    "u256",
    "store.x = store.y\n1",
    "! Panic(0x1)",
  ],
  "effects of one type go by name": [
    "fn bump() uses (x: mut u256, y: mut u256) { x += 1\n y += 20 }",
    "(u256, u256)",
    "let mut x = a\nlet mut y = b\nwith (y, x) { bump() }\nwith (x) { with (y) { bump() } }\n(x, y)",
    "(5, 45)",
  ],
  "maps of structs, of maps, and by tuples": [
    "struct P { x: u256, y: u256 }\nimpl P { fn swap(mut self) { self = P { x: self.y, y: self.x } } }\nstruct Store { ps: StorageMap<(u256, bool), P>, deep: [StorageMap<u256, StorageMap<u8, i8>>; 2] }",
    "(P, P, i8, i8)",
    "store.ps.set(key: (a, true), value: P { x: a, y: b })\nstore.ps.get((a, true)).swap()\nlet before = store.ps[(a, true)]\nstore.ps[(a, true)].swap()\nstore.deep[1][a][1] -= 2\n(before, store.ps.get((a, true)), store.deep[1][a][1], store.deep[0][a][1])",
    "((x: 3, y: 5), (x: 5, y: 3), -2, 0)",
  ],
  "storage read before a call that writes it": [
    "struct Store { n: u256 }\nfn bump() -> u256 uses (s: mut Store) { s.n += 10\n s.n }",
    "u256",
    "store.n = a\nstore.n + bump() + store.n",
    "29",
  ],
  "more variables than the stack is deep": [
    `fn wide(${Array.from({ length: 30 }, (_, i) => `_ p${i}: u256`)}) -> u256 { p0 * 1000 + p29 }`,
    "u256",
    `wide(a, ${"0, ".repeat(28)}b)`,
    "3005",
  ],
  "a line that starts with an operator": [
    "",
    "(u256, i8)",
    "let x = a\n + b\n * 2\nlet n: i8 = { let m = 1\n -m }\n(x, n)",
    "(13, -1)",
  ],
};

describe.each(["Constantinople", "Amsterdam"])("Fe on %s", (fork) => {
  it.each(Object.entries(CASES))("%s", async (_, [items, returns, body, result]) => {
    const contract = await deployFiles(
      { "main.fe": feFunction("a: u256, b: u256", returns, body, items) },
      { fork: getFork(fork) },
    );
    expect(contract.call("run", [3, 5])).toBe(result);
  });
});

it("imports across files and folders", async () => {
  const contract = await deployFiles({
    "src/main.fe": feFunction(
      "a: u256",
      "u256",
      "double(a) + P { x: ONE }.get() + inner::three()",
      "use math::{twice as double, shapes::*}\nuse ingot::math::ONE\nmod inner { pub fn three() -> u256 { super::ONE + 2 } }",
    ),
    "src/math.fe":
      "pub const ONE: u256 = 1\npub fn twice(_ x: u256) -> u256 { hidden(x) }\nfn hidden(_ x: u256) -> u256 { x * 2 }",
    "src/math/shapes.fe": "pub struct P { pub x: u256 }\nimpl P { pub fn get(self) -> u256 { super::hidden(self.x) } }",
  });
  expect(contract.call("run", [10])).toBe("25");
});
