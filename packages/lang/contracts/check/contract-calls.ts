/** Checks Sway's `abi(Name, address)`, and the calls that are made through it. */
import { didYouMean } from "../../../support/index.js";
import { abiParameters } from "../abi-types.js";
import { selectorOf, signatureOf } from "../signatures.js";
import type { ExprOf, Named, TraitItem } from "../syntax/ast.js";
import { fail, nth, requireDistinct } from "../syntax/source.js";
import type { BodyChecker } from "./body-checker.js";
import { inOrder, type Node } from "./ir.js";
import { B256, builtin, contractCaller, integer, U256 } from "./types.js";

/** In the order that the library's `call_contract` takes them. */
const OPTIONS = [
  { name: "gas", type: integer(64), otherwise: 2n ** 64n - 1n },
  { name: "coins", type: integer(64), otherwise: 0n },
  { name: "asset_id", type: B256, otherwise: 0n },
];

export function checkCaller(checker: BodyChecker, { abi, address, span }: ExprOf<"caller">): Node {
  const type = contractCaller(checker.program.abiAt(abi, checker.scope));
  return { kind: "cast", operand: checker.expect(address, B256), type, span };
}

export function checkContractCall(checker: BodyChecker, caller: Node, abi: TraitItem, expr: ExprOf<"method">): Node {
  const { program } = checker;
  const { method, options = [], span } = expr;
  const unknown = (owner: string, { name, span }: Named, known: readonly { name: string }[]) =>
    fail(
      span,
      `${owner} \`${name}\`.${didYouMean(
        name,
        known.map((own) => own.name),
      )}`,
    );
  const callee =
    abi.methods.find(({ name }) => name === method.name) ??
    unknown(`\`${abi.name}\` has no function`, method, abi.methods);
  const { params, returns } = program.signatureOf(callee);
  if (params.length !== expr.args.length)
    fail(span, `\`${callee.name}\` takes ${params.length} arguments, not ${expr.args.length}`);

  requireDistinct(options, "the option");
  const stray = options.find((option) => !OPTIONS.some(({ name }) => name === option.name));
  if (stray) unknown("a call has no option", stray, OPTIONS);
  const settings = OPTIONS.map(({ name, type, otherwise }): Node => {
    const given = options.find((option) => option.name === name);
    return given ? checker.expect(given.value, type) : { kind: "literal", value: otherwise, type, span };
  });

  const shapes = params.map(({ name, type }) => ({ name, shape: program.shapes.of(type, span) }));
  const selector = selectorOf(signatureOf(callee.name, abiParameters(shapes, span)));
  const parts = inOrder(expr.args.map(({ value }, index) => checker.expect(value, nth(params, index).type)));
  const tuple = builtin("tuple", ...params.map(({ type }) => type));
  const args: Node[] = [
    { kind: "cast", operand: caller, type: B256, span },
    ...settings,
    { kind: "literal", value: selector, type: U256, span },
    { kind: "aggregate", parts, type: tuple, span },
  ];
  return {
    kind: "call",
    callee: program.libraryFunction("call_contract"),
    typeArgs: [tuple, returns],
    args,
    type: returns,
    span,
  };
}
