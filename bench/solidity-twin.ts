import { lazyModule, packagePath, readTextFile } from "../packages/support/index.js";
import type { Hex } from "../packages/types/index.js";

interface Output {
  readonly errors?: readonly { severity: string; formattedMessage: string }[];
  readonly contracts: { twin: { Token: { evm: { bytecode: { object: string } } } } };
}

export const FE_TOKEN = packagePath("tests/contracts/token.fe");
export const solc = lazyModule<{ compile(input: string): string; version(): string }>("solc");

/** The init code of the Solidity twin of the Fe token. */
export function compileTwin(optimize: boolean): Hex {
  const input = {
    language: "Solidity",
    sources: { twin: { content: readTextFile(packagePath("tests/contracts/token_twin.sol")) } },
    settings: { optimizer: { enabled: optimize }, outputSelection: { "*": { "*": ["abi", "evm.bytecode.object"] } } },
  };
  const { errors, contracts } = JSON.parse(solc().compile(JSON.stringify(input))) as Output;
  const error = errors?.find(({ severity }) => severity === "error");
  if (error) throw new Error(error.formattedMessage);
  return `0x${contracts.twin.Token.evm.bytecode.object}`;
}
