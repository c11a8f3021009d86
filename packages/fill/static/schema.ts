/** The shape of a state filler. Every scalar is a string; what the strings may hold is checked as they are read. */

import type { Ajv, ErrorObject } from "ajv";
import { ENV_KEYS } from "../../fixtures/index.js";
import { didYouMean, type InputError, lazy, lazyModule } from "../../support/index.js";
import type { Field } from "./field.js";

const ajv = lazyModule<{ Ajv: typeof Ajv }>("ajv");

const text = { type: "string" };
const listOf = (items: object, minItems = 0) => ({ type: "array", items, minItems });
const mapOf = (values: object) => ({ type: "object", additionalProperties: values });
const texts = (...keys: string[]) => Object.fromEntries(keys.map((key) => [key, text]));

function record(required: Record<string, object>, optional: Record<string, object> = {}) {
  const properties = { ...required, ...optional };
  return { type: "object", properties, required: Object.keys(required), additionalProperties: false };
}

function fillerSchema(): object {
  const accountFields = { ...texts("balance", "nonce", "code"), storage: mapOf(text) };
  const accessList = listOf(record({ address: text, storageKeys: listOf(text) }));
  const indexes = { type: ["string", "array"], items: text, minItems: 1 };
  const env = record(
    texts(ENV_KEYS.coinbase, ENV_KEYS.gasLimit, ENV_KEYS.number, ENV_KEYS.timestamp),
    texts(ENV_KEYS.difficulty, ENV_KEYS.mixHash, ENV_KEYS.baseFeePerGas, ENV_KEYS.excessBlobGas, "previousHash"),
  );
  const transaction = record(
    {
      data: listOf({ ...record({ data: text, accessList }), type: ["string", "object"] }, 1),
      gasLimit: listOf(text, 1),
      value: listOf(text, 1),
      ...texts("to", "nonce", "secretKey"),
    },
    {
      ...texts("sender", "gasPrice", "maxFeePerGas", "maxPriorityFeePerGas", "maxFeePerBlobGas"),
      blobVersionedHashes: listOf(text),
    },
  );
  const section = record(
    { network: listOf(text, 1), result: mapOf(record({}, { ...accountFields, shouldnotexist: text })) },
    { indexes: record({}, { data: indexes, gas: indexes, value: indexes }), expectException: mapOf(text) },
  );
  const anyMap = { type: "object" };
  return record(
    { env, pre: mapOf(record(accountFields)), transaction, expect: listOf(section, 1) },
    {
      _info: { ...anyMap, properties: { pytest_marks: listOf(text) } },
      solidity: text,
      verify: anyMap,
      verifyBC: anyMap,
    },
  );
}

const validator = lazy(() => {
  const options = { allErrors: true, verbose: true, allowUnionTypes: true, meta: false, validateSchema: false };
  return new (ajv().Ajv)(options).compile(fillerSchema());
});

const TYPE_NAMES: Record<string, string> = { string: "a single value", array: "a list", object: "a map" };

function fieldAt(root: Field, pointer: string): Field {
  const steps = pointer.split("/").slice(1);
  return steps.reduce((field, step) => {
    const key = step.replaceAll("~1", "/").replaceAll("~0", "~");
    return field.optional(key) ?? field.items()[Number(key)] ?? field;
  }, root);
}

function explain(test: Field, { keyword, instancePath, params, parentSchema }: ErrorObject): InputError {
  const field = fieldAt(test, instancePath);
  if (keyword === "required") return field.key.error(`missing "${params.missingProperty}"`);
  if (keyword === "minItems") return field.error("the list is empty");
  if (keyword === "type") {
    const types: string[] = [params.type].flat();
    return field.error(`expected ${types.map((type) => TYPE_NAMES[type]).join(" or ")}`);
  }
  const key: string = params.additionalProperty;
  const known = Object.keys(parentSchema?.properties);
  const hint = didYouMean(key, known) || ` Known: ${known.join(", ")}.`;
  return field.error(`unknown key "${key}".${hint}`, field.get(key).key.position);
}

export function checkFillerShape(test: Field): void {
  if (!test.key.text.trim()) throw test.key.error("a test needs a name");
  if (test.optional("blocks") || test.optional("genesisBlockHeader")) {
    throw test.key.error("this is a blockchain filler; only state fillers can be filled");
  }
  if (test.optional("post") && !test.optional("expect")) throw test.key.error("this is a filled test, not a filler");
  const validate = validator();
  if (validate(test.toPlain())) return;
  const errors = validate.errors as [ErrorObject];
  // A misspelt key also makes the right one missing, and the misspelling is the better thing to show.
  throw explain(test, errors.find(({ keyword }) => keyword === "additionalProperties") ?? errors[0]);
}
