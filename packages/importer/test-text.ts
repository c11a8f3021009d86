/** Writes an imported case as a test. */
import { signedTransaction } from "../fill/spec/transaction.js";
import { blockFieldsOf } from "../forks/index.js";
import {
  type Address,
  BlockException,
  type ExceptionName,
  encodeTransaction,
  type Header,
  TransactionException,
  transactionSender,
  ZERO_HASH,
} from "../types/index.js";
import { Accounts, IS_SOURCE_FORK } from "./accounts-text.js";
import { endsAtCap, GAS_CAP_EIP, gasLimitMember } from "./gas-limit.js";
import { givenInputs } from "./header-inputs.js";
import type {
  ImportedBlock,
  ImportedCase,
  ImportedChain,
  ImportedState,
  ImportedTransaction,
} from "./imported-case.js";
import { Expression, type Member, Members, print, stringLiteral } from "./source-text.js";

const BODY_INDENT = "    ";
const BUILT_IN_EXCEPTIONS = new Set<string>([TransactionException, BlockException].flatMap(Object.values));

function exceptions(names: readonly ExceptionName[]): unknown {
  // A built-in name is also the expression for itself. That of a user's EIP is only a string.
  const expressions = names.map((name) => (BUILT_IN_EXCEPTIONS.has(name) ? new Expression(name) : name));
  return expressions.length > 1 ? expressions : expressions[0];
}

function receipt({ receipt: stated }: ImportedTransaction, accounts: Accounts): Members | undefined {
  if (stated === undefined) return undefined;
  const logs = stated.logs?.map(({ address, topics, data }) => ({ address: accounts.ref(address), topics, data }));
  // Later forks have other prices, and log transfers.
  return new Members([["status", stated.status], { when: IS_SOURCE_FORK, value: { gasUsed: stated.gasUsed, logs } }]);
}

function transaction(tx: ImportedTransaction, source: ImportedCase, accounts: Accounts): Members {
  const { signed, key } = tx;
  const { v, r, s, protected: isProtected, ...fields } = signedTransaction(encodeTransaction(signed));
  const members = Object.entries({
    sender: key && accounts.ref(transactionSender(signed) as Address),
    ...fields,
    // Before EIP-155 the chain id has to be asked for.
    chainId:
      signed.chainId === source.chainId && source.fork.transitionsFrom().rules.replayProtection
        ? undefined
        : signed.chainId,
    protected: isProtected ? undefined : false,
    to: signed.to && accounts.ref(signed.to),
    value: signed.value || undefined,
    data: signed.data.length === 0 ? undefined : signed.to === null ? accounts.code(signed.data) : signed.data,
    accessList: accounts.named(fields.accessList),
    authorizationList: accounts.named(fields.authorizationList),
    ...(key === undefined && { v, r, s }),
    error: exceptions(tx.error),
    expectedReceipt: tx.error.length === 0 ? receipt(tx, accounts) : undefined,
  });
  return new Members(members.map((member) => (member[0] === "gasLimit" ? gasLimitMember(tx, source) : member)));
}

function stateSpec(source: ImportedState, accounts: Accounts): Member[] {
  const { env, tx, post, stateRoot } = source;
  return [
    ["env", { ...env, coinbase: accounts.ref(env.coinbase) }],
    ["tx", transaction(tx, source, accounts)],
    ["post", accounts.post()],
    { when: IS_SOURCE_FORK, value: post === undefined && stateRoot ? { expectedStateRoot: stateRoot } : undefined },
  ];
}

/** A genesis block has no parent, so it states what other blocks derive from theirs. */
function inputs(header: Header, source: ImportedChain, accounts: Accounts) {
  const { coinbase, gasLimit, number, timestamp, extraData, mixHash } = header;
  const { rules } = source.fork.forkAt({ blockNumber: number, timestamp });
  const fields = blockFieldsOf(rules).inputs.filter(({ fromParent }) => header === source.genesis || !fromParent);
  return {
    coinbase: accounts.ref(coinbase),
    gasLimit,
    timestamp,
    extraData,
    prevRandao: mixHash === ZERO_HASH ? undefined : mixHash,
    ...givenInputs(fields, ({ name }) => header[name as keyof Header]),
  };
}

function hasOwnFault({ exception }: ImportedBlock): boolean {
  return exception.some((name) => name.startsWith("BlockException."));
}

function block(given: ImportedBlock, source: ImportedChain, accounts: Accounts): Members {
  const { header, txs, ommers, body, exception } = given;
  const isFaulty = hasOwnFault(given);
  // Mined blocks have a seal, which no test makes.
  const seal = BigInt(header.nonce) === 0n ? undefined : { nonce: header.nonce, mixHash: header.mixHash };
  const isLast = given === source.blocks.findLast((each) => each.exception.length === 0);
  const parts = Object.entries(body).filter(([, value]) => !Array.isArray(value) || value.length > 0);
  const fields = {
    ...inputs(header, source, accounts),
    ...(header.extraData.length === 0 && { extraData: undefined }),
    ...(isFaulty && { gasLimit: undefined }),
    txs: txs.length > 0 ? txs.map((tx) => transaction(tx, source, accounts)) : undefined,
    ommers: ommers.length > 0 ? ommers : undefined,
    ...Object.fromEntries(parts.map(([name, value]) => [name, accounts.named(value)])),
    executeInvalidTransaction: given.runsInvalidTransaction || undefined,
    // The source does not say which field of a faulty header was changed, so all are given.
    rlpModifier: isFaulty ? header : seal,
    exception: isFaulty || txs.length === 0 ? exceptions(exception) : undefined,
  };
  const root = isLast && source.post === undefined ? { headerVerify: { stateRoot: header.stateRoot } } : undefined;
  return new Members([...Object.entries(fields), { when: IS_SOURCE_FORK, value: root }]);
}

function chainSpec(source: ImportedChain, accounts: Accounts): Member[] {
  const { genesis } = source;
  return [
    ["genesisEnvironment", { ...inputs(genesis, source, accounts), difficulty: genesis.difficulty || undefined }],
    ["blocks", source.blocks.map((each) => block(each, source, accounts))],
    ["post", accounts.post()],
  ];
}

function validity(source: ImportedCase, txs: readonly ImportedTransaction[]): string[] {
  const { fork, until } = source;
  if (fork.isTransition()) return [`validAtTransitionTo(${print(fork.transitionsTo().name())})`];
  if (source.kind === "blockchain" && source.blocks.some(hasOwnFault)) return [`validAt(${print(fork.name())})`];
  const end = until?.name() ?? (txs.some((tx) => endsAtCap(tx, source)) ? GAS_CAP_EIP : undefined);
  return [`validFrom(${print(fork.name())})`, ...(end ? [`validBefore(${print(end)})`] : [])];
}

/** The text outside string literals, where names are looked for. */
function withoutStrings(text: string): string {
  return text.replace(/"(?:[^"\\]|\\.)*"/g, '""');
}

export function testText(name: string, source: ImportedCase): string {
  const txs = source.kind === "state" ? [source.tx] : source.blocks.flatMap((each) => each.txs);
  const accounts = new Accounts(source, txs);
  const spec = source.kind === "state" ? stateSpec(source, accounts) : chainSpec(source, accounts);
  const statements = [...accounts.setUp(BODY_INDENT), `return ${print(new Members(spec), BODY_INDENT)};`];
  const uses = (word: string) => new RegExp(`\\b${word}\\b`).test(withoutStrings(statements.join("\n")));
  if (uses(IS_SOURCE_FORK))
    statements.unshift(`const ${IS_SOURCE_FORK} = fork.name() === ${print(source.fork.name())};`);
  const markers = [
    `description(${stringLiteral([source.description, `Imported from ${source.id}`].filter(Boolean).join("\n\n"))})`,
    ...validity(source, txs),
    "preAllocMutable()",
    // The source says nothing of a chain that leads to its environment.
    ...(source.kind === "state" ? ["stateTestOnly()"] : []),
    `define(({ ${["pre", "fork"].filter(uses).join(", ")} }) => {`,
  ];
  return [
    ...(source.chainId === 1n ? [] : [`// Fill this with --chain-id ${source.chainId}.`]),
    `${source.kind}Test(${stringLiteral(name)})`,
    ...markers.map((marker) => `  .${marker}`),
    ...statements.map((statement) => BODY_INDENT + statement),
    "  });",
  ].join("\n");
}

const IMPORTABLE = [
  "BlockException",
  "blockchainTest",
  "delegationIndicator",
  "Eoa",
  "Op",
  "stateTest",
  "TransactionException",
];

export function fileText(tests: readonly string[]): string {
  const code = withoutStrings(tests.join("\n"));
  const used = IMPORTABLE.filter((name) => new RegExp(`\\b${name}[.(]`).test(code));
  return `import { ${used.join(", ")} } from "evmfill";\n\n${tests.join("\n\n")}\n`;
}
