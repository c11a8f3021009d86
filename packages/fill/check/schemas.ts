/** Validation against the published JSON Schemas in packages/types/schemas. */
import type { ErrorObject } from "ajv";
import {
  assetPath,
  badValue,
  didYouMean,
  type FixtureFormat,
  FORMAT_FOLDERS,
  InputError,
  lazy,
  lazyModule,
  readJsonFile,
} from "../../types/index.js";

type SchemaName = FixtureFormat | "pre_alloc_group" | "index";

const ajvModule = lazyModule<typeof import("ajv/dist/2020.js")>("ajv/dist/2020.js");

const ajv = lazy(() => {
  // `verbose` keeps each error's value and schema. The engine's `params` is a tuple with optional members.
  const instance = new (ajvModule().Ajv2020)({ verbose: true, strictTuples: false, inlineRefs: 4 });
  for (const name of ["common", "pre_alloc_group", "index", ...Object.keys(FORMAT_FOLDERS)]) {
    const file = `${name}.schema.json`;
    instance.addSchema(readJsonFile(assetPath("packages/types/schemas", file)) as object, file);
  }
  return instance;
});

function fieldPath(pointer: string): string {
  return pointer
    .replace(/\/(\d+)(?=\/|$)/g, "[$1]")
    .replaceAll("/", ".")
    .replace(/^\./, "");
}

function explain({
  instancePath,
  keyword,
  params,
  parentSchema,
  data,
  message,
  propertyName,
}: ErrorObject): InputError {
  const field = fieldPath(instancePath);
  const member = (name: string) => (field ? `${field}.${name}` : name);
  if (keyword === "required") return new InputError(`${member(params.missingProperty)}: missing`);
  if (keyword === "additionalProperties") {
    const hint = didYouMean(params.additionalProperty, Object.keys(parentSchema?.properties ?? {}));
    return new InputError(`${member(params.additionalProperty)}: unknown key.${hint}`);
  }
  if (parentSchema?.type === "string" && parentSchema.title) {
    return badValue(propertyName === undefined ? field : `a key of ${field}`, parentSchema.title, propertyName ?? data);
  }
  return new InputError(field ? `${field}: ${message}` : `${message}`);
}

/** Throws the first fault. A format's name stands for one fixture, not for a file of them. */
export function checkSchema(name: SchemaName, value: unknown): void {
  const validate = ajv().getSchema(`${name}.schema.json${name in FORMAT_FOLDERS ? "#/$defs/fixture" : ""}`);
  if (validate === undefined) throw new Error(`no schema for ${name}`);
  const [error] = validate(value) ? [] : (validate.errors ?? []);
  if (error) throw explain(error);
}
