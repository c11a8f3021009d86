/** EIP-4895, EIP-7702 and EIP-7843 as a user would write them, each in a copy of its fork that lacks the built-in one. */
import { createHash } from "node:crypto";
import {
  type Address,
  bytecode,
  defineEip,
  defineFork,
  type EipName,
  type EipTransaction,
  Eoa,
  encodeRlp,
  getFork,
  type Hex,
  keccak256,
  listRoot,
  type MeteredScope,
  recoverAddress,
  type TestTools,
} from "evmfill";

interface Authorization {
  chainId: bigint;
  address: Address;
  nonce: bigint;
  v: bigint;
  r: bigint;
  s: bigint;
}

declare module "evmfill" {
  interface UserBlockFields {
    withdrawals: { index: bigint; validatorIndex: bigint; address: Address; amount: bigint }[];
    slotNumber: bigint;
  }
}

const withdrawals = defineEip(14895, {
  bodyFields: [
    {
      name: "withdrawals",
      shape: [{ index: "uint64", validatorIndex: "uint64", address: "address", amount: "uint64" }],
      fromTest: (given) => (given as object[]).map((each, index) => ({ index, validatorIndex: 0, ...each })),
    },
  ],
  headerFields: [
    {
      name: "withdrawalsRoot",
      shape: "hash",
      fromBody: (body) => listRoot(body.withdrawals.map((each) => encodeRlp(Object.values(each)))),
      exception: "BlockException.INVALID_WITHDRAWALS_ROOT",
    },
  ],
  engine: { newPayload: 2, forkchoiceUpdated: 2, getPayload: 2 },
  afterBlock({ block, state }) {
    for (const { address, amount } of block.withdrawals) state.addBalance(address, amount * 10n ** 9n);
  },
});

const slots = defineEip(17843, {
  headerFields: [{ name: "slotNumber", shape: "uint64" }],
  opcodes: [{ name: "SLOTNUM", byte: 0x4b, pops: 0, pushes: 1, gas: 2, execute: (_, { block }) => [block.slotNumber] }],
  engine: { newPayload: 5, forkchoiceUpdated: 4, getPayload: 6 },
});

const HALF_ORDER = 0x7fffffffffffffffffffffffffffffff5d576e7357a4501ddfe92f46681b20a0n;

const digestOf = ({ chainId, address, nonce }: Pick<Authorization, "chainId" | "address" | "nonce">) =>
  keccak256(["0x05", encodeRlp([chainId, address, nonce])]);

function signerOf(authorization: Authorization, chainId: bigint): Address | undefined {
  const { nonce, v: yParity, r, s } = authorization;
  if (![0n, chainId].includes(authorization.chainId) || nonce >= 2n ** 64n - 1n || s > HALF_ORDER) return undefined;
  return recoverAddress(digestOf(authorization), { yParity, r, s });
}

function authorize(authorization: Authorization, { chainId, state }: MeteredScope): void {
  const authority = signerOf(authorization, chainId);
  if (!authority) return;
  state.warm(authority);
  const code = bytecode(state.code(authority)).hex;
  if (!/^0x(ef0100.{40})?$/.test(code) || state.nonce(authority) !== authorization.nonce) return;
  if (state.exists(authority)) state.addRefund(12_500);
  state.setCode(authority, bytecode(BigInt(authorization.address) ? ["0xef0100", authorization.address] : []).bytes);
  state.setNonce(authority, authorization.nonce + 1n);
}

type Given = Partial<Record<Exclude<keyof Authorization, "address">, bigint | number>> & {
  address: Address | { address: Address } | number;
  signer?: Eoa;
};

function signed({ address: target, signer, ...given }: Given, tools: TestTools): Authorization {
  const word = BigInt(typeof target === "object" ? target.address : target);
  const unsigned = {
    chainId: BigInt(given.chainId ?? 0),
    address: `0x${word.toString(16).padStart(40, "0")}` as const,
    nonce: BigInt(given.nonce ?? (signer ? tools.nonceOf(signer.address) : 0)),
  };
  const { yParity = 0, r = 0, s = 0 } = signer ? tools.sign(digestOf(unsigned), signer) : {};
  const authorization = { ...unsigned, v: BigInt(given.v ?? yParity), r: BigInt(given.r ?? r), s: BigInt(given.s ?? s) };
  const authority = signerOf(authorization, tools.chainId);
  if (authority && tools.nonceOf(authority) === unsigned.nonce) tools.useNonce(authority);
  return authorization;
}

/** The one that the built-in type has when a test gives none. */
function defaultAuthorization({ signer }: TestTools): Given {
  const key: Hex = `0x${createHash("sha256").update(`authority of ${signer.key}`).digest("hex")}`;
  return { address: 0xaa, signer: new Eoa(key) };
}

/** The built-in field of this name has `yParity` where this one has `v`. */
const listOf = (tx: EipTransaction) => tx.authorizationList as unknown as Authorization[];

const setCode = defineEip(17702, {
  txTypes: [
    {
      type: 4,
      fields: [
        ...(["chainId", "nonce", "maxPriorityFeePerGas", "maxFeePerGas"] as const),
        ...(["gasLimit", "to", "value", "data", "accessList"] as const),
        {
          name: "authorizationList",
          shape: [{ chainId: "uint256", address: "address", nonce: "uint64", v: "uint8", r: "uint256", s: "uint256" }],
          fromTest: (given, tools) => ((given ?? [defaultAuthorization(tools)]) as Given[]).map((each) => signed(each, tools)),
          exception: "TransactionException.TYPE_4_INVALID_AUTHORIZATION_FORMAT",
        },
      ],
      beforeCall(tx, scope) {
        for (const authorization of listOf(tx)) authorize(authorization, scope);
      },
    },
  ],
  intrinsicGas: (gas, { authorizations }) => gas + 25_000 * authorizations,
  switches: { delegation: true },
  checks: [
    {
      exception: "TransactionException.TYPE_4_TX_CONTRACT_CREATION",
      rejectsTransaction: (tx) => tx.type === 4 && tx.to === null,
    },
    {
      exception: "TransactionException.TYPE_4_EMPTY_AUTHORIZATION_LIST",
      rejectsTransaction: (tx) => tx.type === 4 && listOf(tx).length === 0,
    },
  ],
});

/** Amsterdam has this rule without an EIP. */
const noStorageCollision = defineEip(17610, { switches: { storageCollides: false } });

for (const [name, number, own] of [
  ["Shanghai", 4895, [withdrawals]],
  ["Prague", 7702, [setCode]],
  ["Amsterdam", 7843, [slots, noStorageCollision]],
] as const) {
  const real = getFork(name);
  const others = real.newEips().filter((other) => other !== number);
  defineFork(`Own${name}`, { parent: real.parent() ?? real, eips: [...others.map((other) => `EIP${other}` as EipName), ...own] });
}
