import type { Fork } from "../../forks/index.js";
import { allFormats, type TxType } from "../../types/index.js";
import type { Pre } from "../spec/pre.js";
import type { TransactionSpec } from "../spec/transaction.js";
import { checkSpec } from "../spec/values.js";
import { checkParameterOptions, defineParameter, type Parameter, type ParameterOptions } from "./parameters.js";

export interface TypedTransactionOptions extends ParameterOptions<TxType> {
  /** For each type, fields that replace those of the default transaction. */
  readonly defaults?: {
    readonly [Type in TxType]?: TransactionSpec | ((context: { pre: Pre; fork: Fork }) => TransactionSpec);
  };
}

/** The parameter `typedTransaction`: a valid transaction of each type, from a funded sender. */
export function typedTransactions(options: TypedTransactionOptions): Parameter {
  const marker = "withAllTypedTransactions";
  checkParameterOptions(options, marker, ["defaults"]);
  const { defaults = {} } = options;
  checkSpec(
    defaults,
    allFormats().map(({ type }) => String(type)),
    `${marker}: defaults`,
  );
  const types = defineParameter(marker, "typedTransaction", (fork) => fork.transitionsTo().txTypes(), options);
  return {
    names: types.names,
    choices: (fork) =>
      types.choices(fork).map((choice) => ({
        ...choice,
        bind(pre) {
          const type = choice.bind(pre).typedTransaction as TxType;
          const given = defaults[type];
          const fields = typeof given === "function" ? given({ pre, fork }) : given;
          const sender = fields?.secretKey === undefined ? (fields?.sender ?? pre.fundEoa()) : undefined;
          return { typedTransaction: { type, ...fields, sender } };
        },
      })),
  };
}
