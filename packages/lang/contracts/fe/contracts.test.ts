import { encodeAbiParameters, encodeEventTopics, parseAbiItem, parseAbiParameters } from "viem";
import { describe, expect, it } from "vitest";
import { bytesToHex, create2Address, type Hex } from "../../../types/index.js";
import { ALICE, compileFiles, deployFiles, feFunction, World } from "../testdata/harness.js";

const word = (value: bigint | number) => BigInt.asUintN(256, BigInt(value)).toString(16).padStart(64, "0");

describe("calldata", () => {
  async function echo(type: string, items = "") {
    const { world, handle } = await deployFiles({ "main.fe": feFunction(`x: ${type}`, type, "x", items) });
    return (digits: string) => {
      const { halt, output } = world.send(handle.address, `0x00000001${digits}`);
      return halt ? `refused ${bytesToHex(output)}` : bytesToHex(output).slice(2);
    };
  }

  it("round-trips nested dynamic types as a standard library encodes them", async () => {
    const items =
      "struct Inner { note: String<70>, n: i16 }\nenum E { A, B(String<4>), C(u8, bool) }\nstruct Outer { a: [Inner; 2], b: [[bool; 2]; 2], e: [E; 3], s: String<1> }";
    const inner = [
      ["x".repeat(70), -300],
      ["", 7],
    ] as const;
    const variants = [
      [0, "", [0, false]],
      [1, "four", [0, false]],
      [2, "", [9, true]],
    ] as const;
    const types = parseAbiParameters("((string,int16)[2],bool[2][2],(uint8,string,(uint8,bool))[3],string)");
    const encoded = encodeAbiParameters(types, [
      [
        inner,
        [
          [true, false],
          [false, true],
        ],
        variants,
        "z",
      ],
    ]).slice(2);
    expect((await echo("Outer", items))(encoded)).toBe(encoded);
  });

  it.each([
    ["u8", word(255), word(256)],
    ["i8", word(-128), word(128)],
    ["i128", word(-1), word(2n ** 128n - 1n)],
    ["bool", word(1), word(2)],
    ["Address", word(2n ** 160n - 1n), word(2n ** 160n)],
    ["u256", word(1), word(1).slice(2)],
    ["[u8; 2]", word(1) + word(2), word(1) + word(256)],
    ["Option<u8>", word(1) + word(2), word(2) + word(2)],
    ["Option<u8>", word(0) + word(0), word(1) + word(256)],
    ["String<2>", `${word(32)}${word(2)}${"6162".padEnd(64, "0")}`, `${word(32)}${word(3)}${"616263".padEnd(64, "0")}`],
    ["String<2>", word(32) + word(0), `${word(32)}${word(2)}61`],
    ["String<2>", word(32) + word(0), word(33) + word(0)],
    ["String<2>", word(32) + word(0), word(-4) + word(0)],
  ])("of %s is checked (%#)", async (type, good, bad) => {
    const send = await echo(type);
    expect([send(good), send(bad)]).toEqual([good, "refused 0x"]);
  });

  it("drops the bytes that pad a string", async () => {
    const head = word(32) + word(1);
    expect((await echo("String<8>"))(head + "61".padEnd(64, "f"))).toBe(head + "61".padEnd(64, "0"));
  });
});

it("emits events with hashed string topics", async () => {
  const items = "#[event]\nstruct Noted { #[indexed] tag: String<40>, text: String<9>, #[indexed] level: i8, n: u256 }";
  const { world, handle } = await deployFiles({
    "main.fe": feFunction("", "()", 'log.emit(Noted { tag: "tag", text: "text", level: -1, n: 4 })', items),
  });
  const [log] = world.send(handle.address, handle.calldata("run")).receipt.logs;
  const abi = [parseAbiItem("event Noted(string indexed tag, string text, int8 indexed level, uint256 n)")];
  expect(log?.topics).toEqual(encodeEventTopics({ abi, args: { tag: "tag", level: -1 } }));
  expect(bytesToHex(log?.data as Uint8Array)).toBe(
    encodeAbiParameters(parseAbiParameters("string,uint256"), ["text", 4n]),
  );
  expect(handle.event("Noted", ["tag", "text", -1, 4])).toEqual({ ...log, topics: log?.topics.map(BigInt) });
});

const FACTORY = `
msg ChildMsg {
  #[selector = sol("greet(uint256)")] Greet { n: u256 } -> (String<8>, u256),
  #[selector = sol("poke()")] Poke,
}
contract Child {
  greeting: String<8>
  mut pokes: u256
  #[payable]
  init(text: String<8>) uses (mut greeting) { assert!(text != "bad", "bad greeting")
    greeting = text }
  recv ChildMsg {
    Greet { n } -> (String<8>, u256) uses (greeting, pokes) { (greeting, pokes + 100 / n) }
    Poke uses (mut pokes) { pokes += 1 }
  }
}
msg FactoryMsg {
  #[selector = sol("make(string)")] Make { text: String<8> } -> Address,
  #[selector = sol("salted()")] Salted -> Address,
  #[selector = sol("ask(address,uint256)")] Ask { child: Address, n: u256 } -> (String<8>, u256),
  #[selector = sol("peek(address)")] Peek { child: Address },
  #[selector = sol("borrow(address)")] Borrow { child: Address } -> u256,
}
contract Factory uses (ctx: Ctx, create: mut Create, call: mut Call) {
  mut slots: [u256; 3]
  recv FactoryMsg {
    Make { text } -> Address uses (ctx, mut create) { create.create<Child>(value: ctx.value(), args: (text,)) }
    Salted -> Address uses (mut create) { create.create2<Child>(value: 0, args: ("salt",), salt: 7) }
    Ask { child, n } -> (String<8>, u256) uses (mut call) {
      call.call(addr: child, gas: 100000, value: 0, message: ChildMsg::Poke {})
      child.static(ChildMsg::Greet { n })
    }
    Peek { child } uses (mut call) { child.static(ChildMsg::Poke {}) }
    Borrow { child } -> u256 uses (mut call, slots) {
      call.delegate(addr: child, gas: 100000, message: ChildMsg::Poke {})
      slots[2]
    }
  }
  recv { _ uses (mut slots) { slots[0] += 1 } }
}`;

describe("a factory", () => {
  it("creates contracts, calls them, and passes on their reverts", async () => {
    const factory = await deployFiles({ "main.fe": FACTORY });
    const child = factory.call("make", ["hello"], { value: 9n }) as Hex;
    expect(factory.world.alloc.get(child)?.balance).toBe(9n);
    expect(factory.call("ask", [child, 4])).toBe('("hello", 26)');
    expect(factory.call("ask", [child, 0])).toBe("! Panic(0x12)");
    expect(factory.call("ask", [ALICE, 1])).toBe("! no data");
    expect(factory.call("peek", [child])).toBe("! no data");
    expect(factory.call("borrow", [child])).toBe("1");
    expect(factory.call("make", ["bad"])).toBe('! Error("bad greeting")');
  });

  it("creates at the address that EIP-1014 gives", async () => {
    const [child, compiled] = (await compileFiles({ "main.fe": FACTORY })).contracts;
    const factory = new World().deploy(compiled as NonNullable<typeof compiled>);
    const args = Buffer.from(encodeAbiParameters(parseAbiParameters("string"), ["salt"]).slice(2), "hex");
    expect(factory.call("salted")).toBe(
      create2Address(factory.handle.address, 7n, Buffer.concat([child?.initCode as Uint8Array, args])),
    );
  });

  it("takes ether only where it is payable, and falls back on unknown and short calls", async () => {
    const factory = await deployFiles({ "main.fe": FACTORY });
    expect(factory.call("salted", [], { value: 1n })).toBe("! no data");
    for (const data of ["0x", "0xaabbccdd", factory.handle.calldata("salted").slice(0, 8) as Hex])
      factory.world.send(factory.handle.address, data);
    expect(factory.storage).toEqual(new Map([[0n, 3n]]));
    const mutability = (await compileFiles({ "main.fe": FACTORY })).contracts.map(({ abi }) =>
      abi.map((item) => "stateMutability" in item && item.stateMutability),
    );
    expect(mutability).toEqual([
      ["payable", "view", "nonpayable"],
      ["nonpayable", "payable", "nonpayable", "nonpayable", "view", "nonpayable", "nonpayable"],
    ]);
  });

  it("refuses a constructor's arguments that are cut short", async () => {
    const [child] = (await compileFiles({ "main.fe": FACTORY })).contracts;
    expect(() => new World().create(`${bytesToHex(child?.initCode as Uint8Array)}${word(32)}`)).toThrow("reverted");
  });
});

it("names a numeric selector in the ABI only when a signature gives it", async () => {
  const { contracts, warnings } = await compileFiles({
    "main.fe":
      "msg M { #[selector = 0x18160ddd] TotalSupply -> u256, #[selector = 7] Odd }\ncontract C { recv M { TotalSupply -> u256 { 1 }\n Odd {} } }",
  });
  expect(contracts[0]?.abi.flatMap((item) => (item.type === "function" ? item.name : []))).toEqual(["totalSupply"]);
  expect(warnings).toEqual([expect.stringContaining("main.fe:3:2: 0x00000007 is not the selector of odd()")]);
});

it("warns of a copy that Fe would make a reference, once its source changes", async () => {
  const warningsOf = async (body: string) =>
    (await compileFiles({ "main.fe": `fn f(_ x: mut u8) -> u8 { ${body} }` })).warnings;
  expect(await warningsOf("let old = x; x = 1; x = 2; old")).toEqual([
    expect.stringContaining("`old` keeps its value here, but in Fe it refers to `x`; write `let old: u8 = x`"),
  ]);
  expect(await warningsOf("let old: u8 = x; x = 1; old")).toEqual([]);
  expect(await warningsOf("x = 1; let new = x; new")).toEqual([]);
});

it("reverts with no data for a negative exponent", async () => {
  const contract = await deployFiles({ "main.fe": feFunction("n: i8", "i8", "2 ** n") });
  const { halt, output } = contract.world.send(contract.handle.address, contract.handle.calldata("run", -1));
  expect([halt, output.length]).toEqual(["execution reverted", 0]);
});

it("warns of a test whose selector is too wide", async () => {
  const { warnings } = await compileFiles({ "main.fe": "#[test(should_revert, selector = 0x123456789a)] fn t() {}" });
  expect(warnings).toEqual([expect.stringContaining("this `selector` does not fit in 32 bits")]);
});
