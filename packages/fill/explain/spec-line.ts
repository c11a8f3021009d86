/** Finds a part of a spec in its test's source. A spec is plain data with no positions, so this follows the literals. */
import { readTextFile } from "../../support/index.js";
import type { SourceLocation } from "../test-case.js";
import type { SpecPath } from "./spec-path.js";

/** The little of ESTree that is used here. */
interface Node {
  readonly type: string;
  readonly start: number;
  readonly end: number;
  readonly name?: string;
  readonly raw?: string;
  readonly id?: Node;
  readonly init?: Node;
  readonly key?: Node;
  readonly value?: Node;
  readonly body?: Node;
  readonly callee?: Node;
  readonly property?: Node;
  readonly argument?: Node;
  readonly expression?: Node;
  readonly arguments?: Node[];
  readonly properties?: Node[];
  readonly elements?: (Node | null)[];
}

const isFunction = (node: Node) => node.type.includes("Function");

function* nodesIn(node: Node, enters: (node: Node) => boolean = () => true): Generator<Node> {
  yield node;
  for (const child of Object.values(node).flat()) {
    if (typeof child?.type === "string" && enters(child)) yield* nodesIn(child, enters);
  }
}

/** What a function returns, if it has one way to. */
function resultOf({ body }: Node): Node | undefined {
  if (body?.type !== "BlockStatement") return body;
  const returns = [...nodesIn(body, (node) => !isFunction(node))].filter(({ type }) => type === "ReturnStatement");
  return returns.length === 1 ? returns[0]?.argument : undefined;
}

/** Looks through `as const`, parentheses, and a name that the test declares once. */
function literalOf(node: Node | undefined, scope: Node): Node | undefined {
  if (node?.expression?.type) return literalOf(node.expression, scope);
  if (node?.type !== "Identifier") return node;
  const declared = [...nodesIn(scope)].filter(
    ({ type, id }) => type === "VariableDeclarator" && id?.name === node.name,
  );
  return declared.length === 1 && (declared[0] as Node).end <= node.start
    ? literalOf(declared[0]?.init, scope)
    : undefined;
}

function hasKey({ key }: Node, wanted: string): boolean {
  const text = key?.name ?? key?.raw?.replace(/["'_]/g, "") ?? "";
  const isNumber = (digits: string) => /^(\d+|0x[\da-f]+)$/i.test(digits);
  return text === wanted || (isNumber(text) && isNumber(wanted) && BigInt(text) === BigInt(wanted));
}

function memberOf({ properties, elements }: Node, step: string | number): Node | undefined {
  if (typeof step === "string") return properties?.findLast((member) => hasKey(member, step));
  const members = (properties ?? elements ?? []).slice(0, step + 1);
  // After a spread, positions in the source are not those in the value.
  return members.some((member) => member?.type === "SpreadElement") ? undefined : (members[step] ?? undefined);
}

/** The line of the last step of `path` that the source spells out. */
export async function lineOfSpecPath({ file, line }: SourceLocation, path: SpecPath): Promise<number | undefined> {
  const { parseAst } = await import("rolldown/parseAst");
  const text = readTextFile(file);
  const lineOf = ({ start }: Node) => text.slice(0, start).split("\n").length;
  const nodes = [...nodesIn(parseAst(text, { lang: "ts" }) as unknown as Node)];
  const definition = nodes.find(
    (node) => node.callee?.property?.name === "define" && lineOf(node) <= line && line <= lineOf(node.callee.property),
  );
  const body = definition?.arguments?.[0];
  if (body === undefined || !isFunction(body)) return undefined;
  let [found, value]: (Node | undefined)[] = [undefined, resultOf(body)];
  for (const step of path) {
    const literal = literalOf(value, body);
    const member = literal && memberOf(literal, step);
    if (member === undefined) break;
    [found, value] = [member, member.type === "Property" ? member.value : member];
  }
  return found && lineOf(found);
}
