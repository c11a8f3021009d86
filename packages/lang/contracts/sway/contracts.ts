/** Makes the one contract of a Sway file from its `storage` block and its `impl ... for Contract` blocks. */
import { basename, extname } from "node:path";
import { abiParameters } from "../abi-types.js";
import type { Contract, Entry, ExternalFunction, Node } from "../check/ir.js";
import type { Program } from "../check/program.js";
import { storageField } from "../check/storage.js";
import { U256, UNIT } from "../check/types.js";
import { selectorOf, signatureOf } from "../signatures.js";
import { attribute, type FunctionItem, type ImplItem, type StorageItem, type TraitItem } from "../syntax/ast.js";
import { fail, nth, type Span } from "../syntax/source.js";

function abiOf(program: Program, impl: ImplItem): TraitItem | undefined {
  if (!impl.trait) return undefined;
  const entity = program.abiAt(impl.trait, program.moduleScope(impl));
  program.checkConformance(impl, entity, []);
  return entity;
}

function entryOf(program: Program, item: FunctionItem, isPayable: boolean): Entry {
  if (program.paramsOf(item).length > 0) fail(item.span, "a contract's function cannot be generic");
  return { body: program.bodyOf(item), isPayable, span: item.span };
}

function functionsOf(program: Program, impl: ImplItem, abi: TraitItem | undefined): ExternalFunction[] {
  const provided = abi?.methods.filter(({ name }) => !impl.methods.some((method) => method.name === name)) ?? [];
  return [...impl.methods, ...provided].map((method) => {
    const { name, span } = method;
    const declared = abi?.methods.find((candidate) => candidate.name === name) ?? method;
    const entry = entryOf(
      program,
      method,
      [method, declared].some((item) => attribute(item, "payable")),
    );
    const params = entry.body.params.map((param) => ({ name: param.name, shape: program.shapes.of(param.type, span) }));
    return { ...entry, name, selector: selectorOf(signatureOf(name, abiParameters(params, span))) };
  });
}

function layOutStorage(program: Program, items: readonly StorageItem[]): Contract["storage"] {
  const fields = items.map((item) => ({
    name: item.name.replace(/^storage(::|\.)/, ""),
    span: item.span,
    ...storageField(program, item),
  }));
  for (const field of fields) {
    const words = BigInt(program.shapes.of(field.type, field.span).words);
    const inside = fields.find((other) => other !== field && BigInt.asUintN(256, other.slot - field.slot) < words);
    if (inside) fail(inside.span, `the slots of \`${inside.name}\` and \`${field.name}\` overlap`);
  }
  return fields;
}

/** The constructor stores the words of the initial values that are not zero. */
function initOf(program: Program, items: readonly StorageItem[], storage: Contract["storage"], span: Span): Entry {
  const statements = items.flatMap((item, index) => {
    const { slot, type } = nth(storage, index);
    const words = program.evaluate(program.constantBody(item.value, program.moduleScope(item), type));
    return words.flatMap((value, offset): Node[] => {
      const target: Node = { kind: "storage", slot: slot + BigInt(offset), type: U256, span };
      return value === 0n
        ? []
        : [{ kind: "assign", target, value: { kind: "literal", value, type: U256, span }, type: UNIT, span }];
    });
  });
  return {
    body: { params: [], returns: UNIT, node: { kind: "block", statements, type: UNIT, span } },
    isPayable: false,
    span,
  };
}

/** Nothing if the file is a library. */
export function checkSwayContract(program: Program): Contract | undefined {
  const { root, all } = program.modules;
  const isContractPart = (item: (typeof root.items)[number]) =>
    item.kind === "storage" || item.kind === "contractImpl" || attribute(item, "fallback");
  const stray = all
    .flatMap((module) => (module === root || module.source.isLibrary ? [] : module.items))
    .find(isContractPart);
  if (stray) fail(stray.span, "storage, `impl ... for Contract` and `#[fallback]` belong in the contract's own file");
  const { span } = root.items.find(isContractPart) ?? {};
  if (!span) return undefined;

  const impls = root.items.filter((item): item is ImplItem => item.kind === "contractImpl");
  const abis = impls.map((impl) => abiOf(program, impl));
  const [fallback, second] = root.items.filter(
    (item): item is FunctionItem => item.kind === "function" && !!attribute(item, "fallback"),
  );
  const misplaced = second ?? impls.flatMap((impl) => impl.methods).find((method) => attribute(method, "fallback"));
  if (misplaced) fail(misplaced.span, "a contract has one `#[fallback]`, and it is outside any `impl`");
  if (fallback?.params[0]) fail(fallback.params[0].span, "a `#[fallback]` takes no parameters");

  const fields = root.items.filter((item) => item.kind === "storage");
  const storage = layOutStorage(program, fields);
  const stem = basename(root.source.file, extname(root.source.file));
  const fileName = stem.replace(/(?:^|[^\p{L}\d]+)(.?)/gu, (_, first: string) => first.toUpperCase()) || "Contract";
  return {
    name: abis.find((abi) => abi && !abi.span.source.isLibrary)?.name ?? fileName,
    span,
    storage,
    init: initOf(program, fields, storage, span),
    functions: impls.flatMap((impl, index) => functionsOf(program, impl, abis[index])),
    // A proxy's fallback cannot know which of its target's functions take ether.
    fallback: fallback && entryOf(program, fallback, true),
  };
}
