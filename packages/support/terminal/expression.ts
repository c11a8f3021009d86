/** pytest's expressions for `-k` and `-m`: names joined by `and`, `or`, `not` and parentheses. */
import { UsageError } from "../errors.js";

/** Given the test for one name, says whether the expression holds. */
export type Expression = (holds: (name: string) => boolean) => boolean;

const MAX_TOKENS = 2000;

export function tokensOf(text: string): string[] {
  return text.match(/"[^"]*"|[()]|[^\s()]+/g) ?? [];
}

export function parseExpression(text: string, flag: string): Expression {
  const tokens = tokensOf(text);
  if (tokens.length === 0) return () => true;
  if (tokens.length > MAX_TOKENS) throw new UsageError(`${flag}: more than ${MAX_TOKENS} words`);
  let position = 0;

  function unexpected(expected: string): UsageError {
    const found = position < tokens.length ? `"${tokens[position]}"` : "the end";
    return new UsageError(`${flag} '${text}': expected ${expected}, found ${found}`);
  }

  function accept(token: string): boolean {
    if (tokens[position] !== token) return false;
    position++;
    return true;
  }

  function operands(operator: string, parseOperand: () => Expression): Expression[] {
    const list = [parseOperand()];
    while (accept(operator)) list.push(parseOperand());
    return list;
  }

  function either(): Expression {
    const alternatives = operands("or", both);
    return (holds) => alternatives.some((alternative) => alternative(holds));
  }

  function both(): Expression {
    const conditions = operands("and", term);
    return (holds) => conditions.every((condition) => condition(holds));
  }

  function term(): Expression {
    if (accept("not")) {
      const negated = term();
      return (holds) => !negated(holds);
    }
    if (accept("(")) {
      const inner = either();
      if (!accept(")")) throw unexpected('")"');
      return inner;
    }
    const token = tokens[position];
    if (token === undefined || ["and", "or", ")"].includes(token)) throw unexpected("a name");
    position++;
    const name = token.replace(/^"(.*)"$/, "$1");
    return (holds) => holds(name);
  }

  const expression = either();
  if (position < tokens.length) throw unexpected('"and" or "or" (put a name with spaces in double quotes)');
  return expression;
}
