/** What every LLL program may use without defining it: a name, parameters if it is a macro, and the expansion. */
const BUILT_INS: readonly (readonly [name: string, parameters: string | null, body: string])[] = [
  ["wei", null, "1"],
  ["szabo", null, `${10n ** 12n}`],
  ["finney", null, `${10n ** 15n}`],
  ["ether", null, `${10n ** 18n}`],
  ["allgas", null, "(SUB (GAS) 21)"],
  ["permcount", null, "0"],
  ["panic", "", "(INVALID)"],
  ["shl", "word bits", "(MUL word (EXP 2 bits))"],
  ["shr", "word bits", "(DIV word (EXP 2 bits))"],
  ["return", "word", "{ (MSTORE 0 word) (RETURN 0 32) }"],
  ["returnlll", "program", "(return 0 (LLL program 0))"],

  ["sha3", "start size", "(KECCAK256 start size)"],
  ["sha3", "word", "{ (MSTORE 0 word) (sha3 0 32) }"],
  ["sha3pair", "w0 w1", "{ (MSTORE 0 w0) (MSTORE 32 w1) (sha3 0 64) }"],
  ["sha3trip", "w0 w1 w2", "{ (MSTORE 0 w0) (MSTORE 32 w1) (MSTORE 64 w2) (sha3 0 96) }"],

  ["send", "target amount", "(CALL allgas target amount 0 0 0 0)"],
  ["send", "limit target amount", "(CALL limit target amount 0 0 0 0)"],
  ["msg", "target word", "{ (MSTORE 0 word) (msg allgas target 0 0 32) }"],
  ["msg", "target amount word", "{ (MSTORE 0 word) (msg allgas target amount 0 32) }"],
  ["msg", "limit target amount word", "{ (MSTORE 0 word) (msg limit target amount 0 32) }"],
  ["msg", "limit target amount start size", "{ (CALL limit target amount start size 0 32) (MLOAD 0) }"],
  // The first store makes MSIZE at least 32, so that the free memory it names lies past word 0.
  [
    "msg",
    "limit target amount start size wanted",
    "{ (MSTORE 0 0) (MSTORE 0 (MSIZE)) (CALL limit target amount start size (MLOAD 0) wanted) (MLOAD 0) }",
  ],
  ["create", "amount program", "{ (MSTORE 0 0) (MSTORE 0 (MSIZE)) (CREATE amount (MLOAD 0) (LLL program (MLOAD 0))) }"],
  ["create", "program", "{ (MSTORE 0 0) (MSTORE 0 (MSIZE)) (CREATE 0 (MLOAD 0) (LLL program (MLOAD 0))) }"],

  ["ecrecover", "w0 w1 w2 w3", "{ (MSTORE 0 w0) (MSTORE 32 w1) (MSTORE 64 w2) (MSTORE 96 w3) (msg allgas 1 0 0 128) }"],
  ["sha256", "start size", "(msg allgas 2 0 start size)"],
  ["sha256", "word", "{ (MSTORE 0 word) (sha256 0 32) }"],
  ["ripemd160", "start size", "(msg allgas 3 0 start size)"],
  ["ripemd160", "word", "{ (MSTORE 0 word) (ripemd160 0 32) }"],

  ["makeperm", "title slot", "{ (DEF title (SLOAD slot)) (DEF title (word) (SSTORE slot word)) }"],
  ["perm", "title", "{ (makeperm title permcount) (DEF 'permcount (ADD permcount 1)) }"],
];

export function builtInSource(): string {
  const definitions = BUILT_INS.map(
    ([name, parameters, body]) => `(DEF '${name} ${parameters === null ? "" : `(${parameters})`} ${body})`,
  );
  return `{ ${definitions.join("\n")} }`;
}
