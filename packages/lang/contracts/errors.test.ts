import { describe, expect, it } from "vitest";
import { getFork } from "../../forks/index.js";
import { Modules } from "./check/modules.js";
import { compileFile, programOf } from "./compile.js";

function errorOf(file: string, text: string, others: Record<string, string> = {}, fork = "Osaka"): string {
  try {
    compileFile(file, { fork: getFork(fork), readFile: (path) => (path === file ? text : others[path]) });
  } catch (error) {
    expect(error).toHaveProperty("name", "CompileError");
    return (error as Error).message;
  }
  return "it compiles";
}

/** `»` marks where the error must point. */
function expectError(file: string, marked: string, message: string): void {
  const before = marked.slice(0, marked.indexOf("»")).split("\n");
  const [first] = errorOf(file, marked.replace("»", "")).split("\n");
  expect(first).toContain(message);
  if (marked.includes("»")) expect(first).toContain(`${file}:${before.length}:${(before.at(-1)?.length ?? 0) + 1}: `);
}

const handler = (uses: string, body: string, field = "mut s: S", items = "") => `${items}
struct S { n: u256, m: StorageMap<u8, u8> }
msg M { #[selector = 1] Go }
contract C uses (ctx: Ctx, log: mut Log) { ${field}
  recv M { Go uses (${uses}) { ${body} } } }`;

it("shows the file, the line, the column and the source", () => {
  expect(errorOf("main.fe", "use lib::f", { "lib.fe": "\r\npub fn f() {\r\n\tlet x: u8 = 256\r\n}" })).toBe(
    "lib.fe:3:14: this number does not fit in `u8`\n 3 | \tlet x: u8 = 256\n   | \t            ^^^",
  );
});

describe("Fe", () => {
  it.each([
    ["fn f() { let x = 1\n»x = 2 }", "cannot change `x`, which is immutable"],
    ["fn f(p: (u8, u8)) { »p.0 += 1 }", "cannot change `p`"],
    ["struct P { x: u8 }\nimpl P { fn set(self) { »self.x = 1 } }", "take `mut self`"],
    ["fn g(_ x: mut u8) {}\nfn f(y: u8) { g(mut »y) }", "cannot change `y`"],
    ["const X: u8 = 1\nfn f() { »X = 2 }", "only a variable or storage can be changed"],
    [handler("s", "»s.n = 1"), "cannot change `s`, which is immutable; mark it `mut` in `uses`"],
    [handler("s", "»s.m.set(key: 1, value: 1)"), "cannot change `s`"],
    [handler("mut »s", "", "s: S"), "`s` is immutable; the contract must declare it `mut`"],
    [handler("log", "»log.emit(1)"), "cannot change `log`"],
    [handler("log", "let mut l = »log"), "`log` is an effect, not a value"],
    [handler("s", "»Log {}.emit(1)"), "`Log` is an effect"],
    [handler("s", "»ctx.caller()"), "the effect `ctx` is not declared"],
    [handler("»call", ""), "the effect `call` is not declared by the contract"],
    [
      handler("s", "»g()", undefined, "fn g() uses (c: Ctx) {}"),
      "`g` uses `c: Ctx`, an effect that is not declared here",
    ],
    [handler("s", "»g()", undefined, "fn g() uses (x: mut S) {}"), "but here that effect is not `mut`"],
    [handler("s, t", "»g()", "s: S\nt: S", "fn g() uses (x: S) {}"), "several effects have that type"],
    [handler("s", "»g()", undefined, "fn g() uses (s: S, t: S) {}"), "none here has that name"],
    ["fn f(a: u8) { let r = mut »a }", "cannot change `a`"],
    ["fn f(a: u8) { let r = ref a\n»r = 1 }", "cannot change `r`"],
    ["fn f(mut a: u8) { let mut »r = mut a }", "a reference is not declared `mut`"],
    ["contract C { »r: mut u8 }", "a reference cannot be stored"],
    ["#[»arithmetic(fast)]\nfn f() {}", "takes `checked` or `unchecked`"],
    ["fn g() uses (l: mut Log) {}\nfn f() uses (e: Evm) { »g() }", "an effect that is not declared here"],
    ["contract C { m: Map<»address, u8> }", "`address` is older Fe; today it is `Address`"],
    [handler("mut log", "»log.emit(1)"), "is not an `#[event]` struct"],
    ["fn f() { »ctx.caller() }", "cannot find `ctx` among the variables, the effects in `uses`"],
    ["enum E { A, B(bool) }\nfn f(e: E) { »match e { E::A => {}, E::B(true) => {} } }", "`E::B(false)` is not covered"],
    [
      "fn f(x: (Option<u8>, bool)) { match x { (None, _) | (_, true) => {} } }",
      "`(Option::Some(_), false)` is not covered",
    ],
    ["fn f(x: u8) { match x { 0 => {} } }", "`_` is not covered"],
    ["fn f(x: Option<u8>) { let »Some(y) = x }", "`Option::None` is not covered"],
    ["enum E { A, B }\nfn f(e: E) { match e { »A => {} } }", "would bind a variable and match anything"],
    ["msg M { #[selector = 1] A, #[selector = 2] B }\ncontract C { recv »M { A {} } }", "`M::B` has no arm"],
    [
      "msg M { #[selector = 1] A, #[selector = 1] B }\ncontract C { recv M { A {}\n»B {} } }",
      "has the selector 0x00000001",
    ],
    [
      'msg M { #[selector = sol(»"a(uint8)")] A { x: u256 } }\ncontract C { recv M { A { x } {} } }',
      'which give "a(uint256)"',
    ],
    ["fn g(to: u8) {}\nfn f() { g(»1) }", "needs its label: `to: ...`"],
    ["fn g(to: u8) {}\nfn f() { g(»from: 1) }", "expected the label `to`"],
    ["fn f(a: u8, b: u16) -> u8 { a + »b }", "expected `u8`, found `u16`"],
    ["fn f(a: i8) -> u256 { »a as u256 }", "can lose data"],
    ["fn f(a: u8) -> u8 { »-a }", "`-` does not apply to `u8`"],
    ["fn f(a: bool) -> bool { »a + a }", "`bool` does not implement `Add`"],
    ['fn f() -> String<2> { »"abc" }', "3 bytes do not fit"],
    ["fn f(c: bool) -> u8 { if c { return 1 } }", "expected `u8`, found `()`"],
    ["fn f() { let x = »None }", "cannot infer"],
    ["trait T { fn t(self) }\nfn g<X: T>(_ x: X) {}\nfn f() { »g(true) }", "`bool` does not implement `T`"],
    ["trait T { fn t(self) }\nfn g<X>(x: X) { x.»t() }", "`X` has no function `t`"],
    ["trait T { fn t(self) }\nimpl T for u8 { fn »t(mut self) {} }", "must match"],
    ["trait T { fn t(self) }\n»impl T for u8 {}", "lacks `t`"],
    [
      "struct P { x: u8 }\nimpl Eq for P { fn eq(self, _ o: P) -> bool { true } }\nconst X: bool = Some(P { x: 1 }) == None",
      "needs an `impl Eq`",
    ],
    ["fn g() -> u8 { 1 }\nconst X: u8 = »g()", "not a `const fn`"],
    ["const X: u8 = »255 + 1", "arithmetic overflows"],
    ["const »A: u8 = B\nconst B: u8 = A", "defined in terms of itself"],
    ["const fn g() -> u8 { while true {}\n1 }\nconst X: u8 = g()", "more than 1000000 steps"],
    ["struct »L { next: Option<L> }", "contains itself"],
    ["mod m { fn g() {} }\nuse m::»g", "`g` is private"],
    ["use »missing::X", "there is no file missing.fe"],
    ["fn f(a: i8) -> i8 { a\n»- 1 }", "ambiguous"],
    ["fn f() { »break }", "outside the body of a loop"],
    [handler("", "g(1)", "", "fn g<T>(_ x: T) { g((x, x)) }"), "parts"],
    [handler("", "let big = [0; 100000]"), "more than 65536 words"],
    [
      "contract C uses (c: mut Create) { init() uses (mut c) { let a = c.create<C>(value: 0, args: ()) } }",
      "creates itself",
    ],
    [`fn f() -> u8 { ${"(".repeat(500)}1${")".repeat(500)} }`, "nested more than 200"],
    [`fn f() -> u256 { 1${" + 1".repeat(5000)} }`, "nested more than 200"],
  ])("refuses %s", (text, message) => expectError("main.fe", text, message));

  it.each([
    ["trait Functor where Self: »* -> * {}", "higher-kinded types"],
    ["fn f<F: »* -> *>() {}", "higher-kinded types"],
    ["fn f<F>(x: »F<u8>) {}", "higher-kinded types"],
    ["trait T { »type Output }", "associated types"],
    ["impl u8 { »const X: u8 = 1 }", "associated constants"],
    ["fn f() { let g = »|x| x }", "closures"],
    ["fn f(x: u8) { match x { y »if y > 1 => {} } }", "match guards"],
    ["#[»fast]\nfn f() {}", "the attribute `#[fast]` on this function"],
    ["fn f() uses (e: Evm) { e.»mload(0) }", "`mload` of `Evm`"],
    ["fn f() -> mut u8 { let mut x = 1\nmut »x }", "a reference to a local variable"],
    ["fn f(a: mut u8, b: mut u8) { a = »mut b }", "making a reference refer to another place"],
    [
      "struct »P<const R: u256 = _> { a: StorageMap<u8, u8, R>, b: StorageMap<u8, u8, R> }\ncontract C { p: P }",
      "an inferred layout root that several fields share",
    ],
    ["fn f(a: bool) { if let false = a »&& a {} }", "`let` chains"],
    ["fn f(o: mut Option<u8>) { if let Some(mut x) = o { »x += 1 } }", "changes through a pattern over a `mut` borrow"],
    ["»extern { fn f() }", "`extern` blocks"],
    ["fn f() { »var x = 1 }", "`var`, which is newer Fe; write `let mut`"],
    ["fn f(value: »Wei) {}", "`Wei` of the standard library"],
    ['fn f() { let s = »"a\\x41" }', "the escape `\\x`"],
    ["use std::evm::»RawMem", "`RawMem` of the standard library"],
    ["fn f() { »let x: u8 }", "`let` without a value"],
    ["contract C { pub »fn f() {} }", "functions inside a contract"],
  ])("names %s as outside the subset", (text, name) =>
    expectError("main.fe", text, `outside the supported subset: ${name}`),
  );

  it("shows today's form of a function of older Fe", () => {
    const message = errorOf("main.fe", "contract Book { pub fn get_msg(self) {} }");
    const shown = /msg BookMsg.*^ {4}\}/ms.exec(message)?.[0] ?? "";
    expect([shown.includes("GetMsg {"), errorOf("main.fe", shown)]).toEqual([true, "it compiles"]);
  });

  it("warns of a test that does not compile", () => {
    const readFile = () => "#[test]\nfn t() { let x: u8 = true }";
    expect(compileFile("main.fe", { fork: getFork("Osaka"), readFile }).warnings).toEqual([
      expect.stringContaining("main.fe:2:22: the test `t` does not compile: expected `u8`, found `bool`"),
    ]);
  });

  it("refuses an opcode that the fork lacks, and code past its limit", () => {
    expect(errorOf("main.fe", handler("ctx, mut s", "s.n = ctx.basefee()"), {}, "Berlin")).toMatch(
      /^main.fe:5:.*needs BASEFEE, which Berlin lacks/,
    );
    expect(errorOf("main.fe", handler("mut s", "s.n *= s.n\n".repeat(1000)))).toContain("the limit is 24576");
  });
});

describe("Sway", () => {
  const STORAGE = "storage { n: u64 = 0, m: StorageMap<u64, u64> = StorageMap {} }\n";
  it.each([
    [`${STORAGE}fn f() -> u64 { »storage.n }`, "reads storage, so `f` needs `#[storage(read)]`"],
    [`${STORAGE}#[storage(read)] fn f() { »storage.n = 1; }`, "writes storage, so `f` needs `#[storage(read, write)]`"],
    [`${STORAGE}#[storage(read)] fn f() { »storage.m.insert(1, 2); }`, "writes storage"],
    [`${STORAGE}#[storage(read)] fn f() { »storage.n.write(2); }`, "writes storage"],
    [`${STORAGE}fn g(ref mut x: u64) {} #[storage(read)] fn f() { g(»storage.n); }`, "writes storage"],
    ["#[storage(write)] fn g() {} #[storage(read)] fn f() { »g(); }", "`g` writes storage"],
    ["abi A { fn f(); } impl A for Contract { #[storage(write)] fn »f() {} }", "must match"],
    ["abi A { fn f(); } »impl A for Contract { }", "lacks `f`"],
    [`${STORAGE}#[storage(read)] fn f() -> u64 { »storage.k }`, "declares no `storage.k`"],
    ["storage { a in 0x01: (u64, u64) = (0, 0), »b in 0x02: u64 = 0 }", "overlap"],
    ["#[»storage(sometimes)] fn f() {} fn g() { f() }", "write `#[storage(read)]`"],
    ["fn f() { let x = 1; »x = 2; }", "cannot change `x`"],
    ["fn f(x: Option<u64>) { »match x { Some(_) => {} } }", "`Option::None` is not covered"],
    ["fn f() { let x = 1 »let y = 2; }", "expected `;`"],
    ['fn f() -> str[2] { »"abc" }', "expected `str[2]`, found `str[3]`"],
    ["enum E { A: () } fn f() { panic »E::A; }", "takes a constant string or an `#[error_type]` enum"],
    ["#[error_type] enum E { »A: () }", 'has `#[error(m = "message")]` on each variant'],
    [
      '#[»log_panic_values(often)] fn f() { panic "x"; }',
      "takes one of: always, only_non_unit, never, never_if_only_non_unit",
    ],
    ["fn f() { »intrinsics::gas(); }", "cannot find `intrinsics`"],
    ["»script;", "subset: scripts"],
    ["fn f() { »asm() {} }", "subset: `asm` blocks"],
    ["fn f(x: »str) {}", "subset: string slices"],
    ["fn f(x: »Vec<u64>) {}", "subset: `Vec` of the standard library"],
    ["const N: u64 = 1; fn f() { const N: u64 = 2; let a = [0; »N]; }", "subset: local names in a type's length"],
  ])("refuses %s", (text, message) => expectError("main.sw", text, message));
});

it.each([
  ["main.fe", ""],
  ["main.sw", "use sway_libs::upgradability::*;"],
])("the whole library of %s passes the checker", (file, text) => {
  const program = programOf(new Modules(file, text, () => undefined));
  program.checkAll(true);
  expect(program.warnings).toEqual([]);
});
