/** Puts a contract together: its entries, its dispatcher, its constructor and its ABI. */
import type { Fork, OpcodeName } from "../../../forks/index.js";
import { bigIntToBytes, bytesToHex } from "../../../types/index.js";
import { bytecode, type Code, codeToBytes } from "../../dsl/bytecode.js";
import { abiParameters } from "../abi-types.js";
import type { Contract, Entry } from "../check/ir.js";
import type { CompiledContract, CompiledFunction } from "../compiled-contract.js";
import { type AbiItem, type AbiParameter, type Mutability, selectorOf, signatureOf } from "../signatures.js";
import { fail, nth, type Span } from "../syntax/source.js";
import { CALLDATA, CONSTRUCTOR_ARGUMENTS, decode, encode, type Input, outputsOf } from "./abi-codec.js";
import { REFUSAL } from "./aborts.js";
import { advance, Builder } from "./builder.js";
import { emit } from "./emit.js";
import { Lowerer } from "./lower.js";
import type { Unit } from "./unit.js";
import { op, opcodesOf, type Routine, word } from "./words.js";

/** Jumps and offsets are pushed as two bytes. */
const ADDRESSABLE_BYTES = 0xffff;
const WRITES = /^(SSTORE|LOG\d|CALL|DELEGATECALL|CREATE2?)$/;
const READS =
  /^(SLOAD|STATICCALL|ADDRESS|CALLER|ORIGIN|COINBASE|TIMESTAMP|NUMBER|PREVRANDAO|CHAINID|GAS.*|.*BALANCE|.*HASH|.*FEE|EXT.*)$/;

interface LoweredEntry {
  readonly routine: Routine;
  readonly inputs: AbiParameter[];
  readonly outputs: AbiParameter[];
  readonly stateMutability: Mutability;
}

/** Code that reads the call's value expects one, so it counts as payable. */
function mutabilityOf(entry: Entry, opcodes: ReadonlySet<OpcodeName>): Mutability {
  if (entry.isPayable || opcodes.has("CALLVALUE")) return "payable";
  const uses = (pattern: RegExp) => [...opcodes].some((name) => pattern.test(name));
  return uses(WRITES) ? "nonpayable" : uses(READS) ? "view" : "pure";
}

/** With `runtimeCode`, the entry is the constructor, and returns that code. */
function lowerEntry(unit: Unit, entry: Entry, key: string, input: Input, runtimeCode?: Uint8Array): LoweredEntry {
  const { body, span } = entry;
  const { shapes } = unit.program;
  const params = body.params.map(({ name, type }) => ({ name, shape: shapes.of(type, span) }));
  const results = outputsOf(shapes.of(body.returns, span));
  const [inputs, outputs] = [abiParameters(params, span), abiParameters(results, span)];
  const routine = unit.routine(key, span, (empty) => {
    const builder = new Builder(empty, span);
    const lowerer = new Lowerer(unit, builder, new Map(), (result) => {
      const values = results.map(({ shape, offset }) => ({ shape, location: advance(result, offset) }));
      if (runtimeCode) {
        builder.emit({ kind: "copyData", to: word(0), bytes: runtimeCode });
        builder.run("RETURN", 0, runtimeCode.length);
      } else if (values.length === 0) builder.run("STOP");
      else builder.run("RETURN", ...encode(builder, values));
    });
    const args = decode(
      builder,
      params.map(({ shape }) => shape),
      input,
    );
    for (const [index, param] of body.params.entries()) lowerer.bind(param, nth(args, index).location);
    lowerer.leave(lowerer.lower(body.node));
  });
  unit.finish();
  const stateMutability = mutabilityOf(entry, opcodesOf(routine));
  if (stateMutability !== "payable")
    routine.code.unshift({ kind: "abort", abort: REFUSAL, condition: op("CALLVALUE"), span });
  return { routine, inputs, outputs, stateMutability };
}

function assemble(code: Code, what: string, limit: number, span: Span): Uint8Array {
  const whole = bytecode(code);
  const most = Math.min(limit, ADDRESSABLE_BYTES);
  if (whole.length > most) fail(span, `the ${what} takes ${whole.length} bytes, and the limit is ${most}`);
  return codeToBytes(whole);
}

export function assembleContract(unit: Unit, contract: Contract, fork: Fork): CompiledContract {
  const { span } = contract;
  const abi: AbiItem[] = [];
  const bySelector = new Map<bigint, Routine>();
  const functions = contract.functions.map((entry): CompiledFunction => {
    const { name } = entry;
    const selector = bytesToHex(bigIntToBytes(entry.selector, 4));
    const rival = contract.functions.find((other) => other.selector === entry.selector);
    if (rival !== entry)
      fail(entry.span, `\`${name}\` has the selector ${selector}, and so has an earlier \`${rival?.name}\``);
    const { routine, inputs, outputs, stateMutability } = lowerEntry(unit, entry, selector, CALLDATA);
    bySelector.set(entry.selector, routine);
    const signature = signatureOf(name, inputs);
    if (selectorOf(signature) === entry.selector)
      abi.push({ type: "function", name, inputs, outputs, stateMutability });
    else
      unit.program.warn(
        entry.span,
        `${selector} is not the selector of ${signature}, so the ABI leaves it out; use \`sol("...")\``,
      );
    return { name, selector, inputs, outputs };
  });

  const fallback = contract.fallback && lowerEntry(unit, contract.fallback, "fallback", CALLDATA);
  const writing = ({ stateMutability }: LoweredEntry) => (stateMutability === "payable" ? "payable" : "nonpayable");
  if (fallback) abi.push({ type: "fallback", stateMutability: writing(fallback) });
  const refusal: Routine = { code: [{ kind: "abort", abort: REFUSAL, span }], paramWords: 0, frameWords: 0 };
  const runtimeCode = assemble(
    emit(bySelector, fallback?.routine ?? refusal, fork, span),
    "code",
    fork.maxCodeSize(),
    span,
  );

  const init = lowerEntry(unit, contract.init, "init", CONSTRUCTOR_ARGUMENTS, runtimeCode);
  return {
    name: contract.name,
    initCode: assemble(emit(new Map(), init.routine, fork, span), "init code", fork.maxInitcodeSize(), span),
    runtimeCode,
    abi: [{ type: "constructor", inputs: init.inputs, stateMutability: writing(init) }, ...abi, ...unit.abi.values()],
    functions,
    errorCodes: unit.errorCodes,
    errorValues: [...unit.errorValues.values()],
    storage: contract.storage.map(({ name, slot, type }) => ({
      name,
      slot,
      shape: unit.program.shapes.of(type, span),
    })),
  };
}
