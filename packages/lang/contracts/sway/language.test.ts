import { toFunctionSelector } from "viem";
import { describe, expect, it } from "vitest";
import type { ContractValue } from "../../../fill/contracts/values.js";
import { bytesToBigInt, sha256 } from "../../../types/index.js";
import { ALICE, BOB, deployFiles } from "../testdata/harness.js";

/** The items, the return type, the body, and the result. `a` is 11, known only at run time. */
const CASES: Record<string, [items: string, returns: string, body: string, result: string]> = {
  "let, mut and ascription": ["", "u64", "let x = 1; let mut y: u64 = 2; y += x; y = y * a; y", "33"],
  "a literal is a u64": ["", "bool", "let x = 18446744073709551615; x + 1 > 0", "! Panic(0x11)"],
  "functions and str[N]": [
    'fn word(n: u64, loud: bool) -> str[4] { if loud && n > 0 { "DONE" } else { "done" } }',
    "str[4]",
    "word(a, false)",
    '"done"',
  ],
  "generic functions and the turbofish": [
    "fn first<T, F>(one: T, other: F) -> T { one }",
    "(u64, bool, u8)",
    "(first(a, false), first::<bool, u64>(true, 4), first::<u8, _>(4, a))",
    "(11, true, 4)",
  ],
  "if as a statement and as a value": [
    "",
    "u64",
    "if a > 10 { 0 } else { 1 } let x = if a > 11 { 7 } else if a > 10 { 8 } else { 9 }; x",
    "8",
  ],
  "match as a statement and as a value": [
    "",
    "u64",
    "match a { 10 => 0, _ => 1 } let x = match a { 10 => 0, 11 | 12 => 5, _ => 1 }; x",
    "5",
  ],
  "structs and methods": [
    "struct Pair { n: u64, on: bool } impl Pair { fn is_on(self) -> bool { self.on } fn grow(ref mut self) { self.n += 1; } }",
    "(bool, u64)",
    "let mut p = Pair { n: a, on: true }; p.grow(); (p.is_on(), p.n)",
    "(true, 12)",
  ],
  "generic structs": [
    "struct Boxed<T> { value: T } impl<T> Boxed<T> { fn new(value: T) -> Boxed<T> { Boxed { value: value } } }",
    "(u64, bool)",
    "(Boxed::new(a).value, Boxed::<bool>::new(true).value)",
    "(11, true)",
  ],
  "an Option of the program's own": [
    "enum Option<T> { Some: T, None: () }",
    "u64",
    "match Option::Some(a) { Option::Some(n) => n, Option::None => 0 }",
    "11",
  ],
  "enums with tuples": [
    "enum E { A: (), B: (u64, bool) }",
    "(E, u64)",
    "let e = E::B((a, true)); (e, if let E::B((n, true)) = e { n } else { 0 })",
    "(E::B(11, true), 11)",
  ],
  "Option and Result": [
    "fn half(n: u64) -> Result<u64, bool> { if n % 2 == 0 { Ok(n / 2) } else { Err(true) } }",
    "(u64, bool, u64)",
    "let none: Option<u64> = None; (half(a + 1).unwrap(), half(a).is_err(), none.unwrap_or(4))",
    "(6, true, 4)",
  ],
  "traits and constants": [
    "const STEP = 3; trait Step { fn step(self) -> Self; } { fn twice(self) -> Self { self.step().step() } } impl Step for u64 { fn step(self) -> u64 { self + STEP } } fn go<T>(x: T) -> T where T: Step { x.twice() }",
    "u64",
    "go(a)",
    "17",
  ],
  "while, arrays and ref mut": [
    "fn add(ref mut to: u64, n: u64) { to += n; }",
    "u64",
    "let xs = [a, 2, 3]; let mut i = 0; let mut s = 0; while i < 3 { add(s, xs[i]); i += 1; } s",
    "16",
  ],
  "b256, Address and ContractId": [
    `const BITS: b256 = 0x${"0".repeat(62)}ff;`,
    "(Address, Identity, bool, u8)",
    "(Address::from(BITS), Identity::ContractId(ContractId::from(a.as_b256())), Address::from(BITS).bits() == BITS, !1u8)",
    `(0x${"0".repeat(38)}ff, Identity::ContractId(0x${"0".repeat(39)}b), true, 254)`,
  ],
  "a b256 that is no address": ["", "Address", `Address::from(0x1${"0".repeat(63)})`, "! Panic(0x11)"],
  "require, assert and revert": [
    "enum Fault { Small: u64 }",
    "u64",
    'require(a > 1, "fine"); assert(a > 2); require(a > 20, Fault::Small(a)); revert(0)',
    "! Fault::Small(11)",
  ],
  "panic as a value of any type": [
    "",
    "u64",
    'let x: u64 = if a == 11 { 1 } else { panic "no" }; x + match a { 11 => 1, _ => panic "never" }',
    "2",
  ],
};

it.each(Object.entries(CASES))("%s", async (_, [items, returns, body, result]) => {
  const source = `contract; ${items} abi T { fn run(a: u64) -> ${returns}; } impl T for Contract { fn run(a: u64) -> ${returns} { ${body} } }`;
  expect((await deployFiles({ "main.sw": source })).call("run", [11])).toBe(result);
});

it("imports with mod and with dep", async () => {
  const contract = await deployFiles({
    "main.sw":
      "contract; mod api; dep util; use api::Doubler; use ::util::*; use std::{auth::msg_sender, context::*}; impl Doubler for Contract { fn run(a: u64) -> u64 { double(a) } }",
    "api.sw": "library; abi Doubler { fn run(a: u64) -> u64; }",
    "util.sw": "library util; pub fn double(n: u64) -> u64 { n * 2 }",
  });
  expect([contract.compiled.name, contract.call("run", [4])]).toEqual(["Doubler", "8"]);
});

it("takes the values of a configurable block, and today's imports", async () => {
  const contract = await deployFiles({
    "main.sw": `contract; use src5::{SRC5, State}; use src14::SRC14_TARGET_STORAGE; use upgradability::_proxy_owner;
      configurable { STEP: u64 = 2, PAIR: (u8, bool) = (1, true), }
      impl SRC5 for Contract { #[storage(read)] fn owner() -> State { _proxy_owner() } }
      impl Contract { fn run() -> (u64, bool) { (STEP, PAIR.1) } }`,
  });
  expect([contract.call("run"), contract.call("owner")]).toEqual(["(2, true)", "State::Uninitialized"]);
});

it("calls another contract through its ABI", async () => {
  const ABI = "abi Adder { #[payable] fn add(a: u64, text: str[2]) -> (u64, str[2]); }";
  const adder = await deployFiles({
    "main.sw": `${ABI} impl Adder for Contract { #[payable] fn add(a: u64, text: str[2]) -> (u64, str[2]) { require(a > 0, "zero"); (a + msg_amount(), text) } }`,
  });
  const text = `${ABI} fn at(id: ContractId) -> ContractCaller<Adder> { abi(Adder, id.into()) }
    impl Contract { #[payable] fn run(id: ContractId, a: u64, gas: u64) -> (u64, str[2]) { at(id).add { gas, coins: 5 }(a, "hi") } }`;
  const caller = await deployFiles({ "main.sw": text }, {}, adder.world);
  const run = (to: ContractValue, a: number) => caller.call("run", [to, a, 50_000], { value: 5n });
  expect([run(adder.handle, 1), run(adder.handle, 0), run(BOB, 1)]).toEqual([
    '(6, "hi")',
    '! Error("zero")',
    "! Panic(0x1)",
  ]);
});

it.each(["panic OUTER", "const INNER: str = OUTER; panic INNER"])("%s reports the constant's text", async (body) => {
  const text = `const OUTER: str = "it failed"; impl Contract { #[log_panic_values(never_on_only_non_unit)] fn run() { ${body}; } }`;
  expect((await deployFiles({ "main.sw": text })).call("run")).toMatch(/^! panic "it failed" at main.sw:1:/);
});

describe("storage", () => {
  const SOURCE = `contract;
storage {
  data: u64 = 5,
  flags: StorageMap<u64, bool> = StorageMap {},
  nested: StorageMap<Address, StorageMap<b256, u64>> = StorageMap::<Address, StorageMap<b256, u64>> {},
  outer { inner { data: (u64, str[2]) = (1 + 1, "hi") }, fixed in 0x10: Option<u8> = Some(3) },
}
#[storage(read, write)]
fn replace(next: u64) -> u64 { let old = storage.data; storage.data = next; old }
impl Contract {
  #[storage(read, write)] fn swap(next: u64) -> u64 { replace(next) }
  #[storage(write)] fn flag(n: u64, on: bool) { storage.flags.insert(n, on); }
  #[storage(write)] fn unflag(n: u64) { storage.flags.remove(n); }
  #[storage(read)] fn flagged(n: u64) -> bool { storage.flags.get(n) }
  #[storage(read, write)] fn tally(who: Address, key: b256) -> u64 {
    storage.nested.get(who).insert(key, storage.nested.get(who).get(key).try_read().unwrap_or(0) + 1);
    storage::outer::inner.data.0.write(9);
    storage.nested.get(who).get(key).read()
  }
}`;
  const slotOf = (path: string) => bytesToBigInt(sha256(`\0${path}`));

  it("starts with its initial values, at derived and fixed slots", async () => {
    const { storage, compiled } = await deployFiles({ "my_store.sw": SOURCE });
    const pair = slotOf("storage::outer::inner.data");
    const slots = [
      [slotOf("storage.data"), 5n],
      [pair, 2n],
      [pair + 1n, 2n],
      [pair + 2n, 0x6869n << 240n],
      [0x10n, 0x103n],
    ] as const;
    expect([compiled.name, storage]).toEqual(["MyStore", new Map(slots)]);
  });

  it("is read and written through fields and maps", async () => {
    const contract = await deployFiles({ "main.sw": SOURCE });
    const calls: [string, ...(number | boolean | typeof BOB)[]][] = [
      ["swap", 6],
      ["swap", 7],
      ["flag", 1, true],
      ["flag", 2, true],
      ["unflag", 2],
      ["flagged", 1],
      ["flagged", 2],
      ["tally", BOB, 1],
      ["tally", BOB, 1],
    ];
    expect(calls.map(([name, ...args]) => contract.call(name, args))).toEqual([
      "5",
      "6",
      "()",
      "()",
      "()",
      "true",
      "false",
      "1",
      "2",
    ]);
    const changes = {
      data: 7,
      flags: [[1, true]],
      nested: [[BOB, [[1, 2]]]],
      "outer::inner.data": [9, "hi"],
      "outer.fixed": { Some: 3 },
    };
    expect(contract.storage).toEqual(contract.handle.storage(changes).slots);
  });

  it("gives functions their Solidity selectors", async () => {
    const { functions } = (await deployFiles({ "main.sw": SOURCE })).compiled;
    expect([functions[0]?.selector, functions[4]?.selector]).toEqual(
      ["swap(uint64)", "tally(address,bytes32)"].map((text) => toFunctionSelector(text)),
    );
  });
});

describe("ether", () => {
  const SOURCE = `contract;
use std::{asset::transfer, call_frames::msg_asset_id, constants::BASE_ASSET_ID, context::{msg_amount, this_balance}};
struct Paid { amount: u64 }
impl Contract {
  fn deposit() -> (u64, u64, bool) { log(Paid { amount: msg_amount() }); (msg_amount(), this_balance(BASE_ASSET_ID), msg_asset_id() == BASE_ASSET_ID) }
  fn pay(amount: u64, asset: ContractId, to: Identity) -> u64 { transfer(amount, asset, to); this_balance(asset) }
  fn sender() -> Identity { msg_sender().unwrap() }
}`;

  it("is the one asset", async () => {
    const contract = await deployFiles({ "main.sw": SOURCE });
    contract.call("deposit", [], { value: 60n });
    expect(contract.call("deposit", [], { value: 40n })).toBe("(40, 100, true)");
    expect(contract.call("deposit", [], { value: 2n ** 64n })).toBe("! Panic(0x11)");
    expect(contract.call("pay", [30, 0, { Address: BOB }])).toBe("70");
    expect(contract.world.alloc.get(BOB.address)?.balance).toBe(10n ** 24n + 30n);
    expect(contract.call("pay", [1, 5, { Address: BOB }])).toBe("! Panic(0x1)");
    expect(contract.call("pay", [71, 0, { Address: BOB }])).toBe("! no data");
    expect(contract.call("sender", [], { value: 1n })).toBe("! no data");
    expect(contract.handle.abi.at(-1)).toMatchObject({ type: "event", name: "Paid" });
  });

  it("tells a signer from a contract", async () => {
    const contract = await deployFiles({ "main.sw": SOURCE });
    expect(contract.call("sender")).toBe(`Identity::Address(${ALICE})`);
    const relay = `msg S { #[selector = sol("sender()")] Sender -> (u8, Address) }
msg R { #[selector = sol("ask(address)")] Ask { to: Address } -> (u8, Address) }
contract Relay uses (call: mut Call) { recv R { Ask { to } uses (mut call) { to.call(S::Sender {}) } } }`;
    const caller = await deployFiles({ "main.fe": relay }, {}, contract.world);
    expect(caller.call("ask", [contract.handle])).toBe(`(1, ${caller.handle})`);
  });
});
