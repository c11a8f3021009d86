/** Wrong clients that lack a function of an EIP, or get its result wrong. */
import { type Fork, HOOK_NAMES, type Hooks, type Rules } from "../../forks/index.js";
import { type Draft, STEPS } from "./mutant.js";

type AnyHook = Rules["hooks"][keyof Hooks][number];

const RETURNS_GAS: readonly (keyof Hooks)[] = ["intrinsicGas", "floorGas", "refund"];

function offBy(hook: AnyHook, step: number): AnyHook {
  const run = (...args: unknown[]) => {
    const gas = (hook.run as (...args: unknown[]) => number | bigint)(...args);
    // Where the hook leaves the value as it was, the rule is not its own.
    if (gas === args[0] || (step < 0 && gas <= 0)) return gas;
    return typeof gas === "bigint" ? gas + BigInt(step) : gas + step;
  };
  return { ...hook, run } as AnyHook;
}

export function hookMutants({ rules }: Fork): Draft[] {
  return HOOK_NAMES.flatMap((name) =>
    (rules.hooks[name] as readonly AnyHook[]).flatMap((hook, index, all) => {
      const withHooks = (hooks: readonly AnyHook[]) => (base: Rules) => ({
        ...base,
        hooks: { ...base.hooks, [name]: hooks },
      });
      const removal: Draft = {
        rule: `hook.${hook.origin}.${name}`,
        isSetBy: (changes) => changes.name === hook.origin,
        fault: `lacks ${name} of ${hook.origin}`,
        advice: `Write a test whose outcome ${name} changes${name === "onActivation" ? ", across the transition" : ""}.`,
        apply: withHooks(all.toSpliced(index, 1)),
      };
      const mispricings = (RETURNS_GAS.includes(name) ? STEPS : []).map((step) => ({
        ...removal,
        step,
        fault: `takes one gas ${step > 0 ? "more" : "less"} than ${name} of ${hook.origin} gives`,
        apply: withHooks(all.with(index, offBy(hook, step))),
      }));
      return [removal, ...mispricings];
    }),
  );
}

export function txFunctionMutants({ rules }: Fork): Draft[] {
  return [...rules.txFormats.values()].flatMap((format) =>
    (["beforeCall", "execute", "receipt"] as const)
      .filter((key) => format[key] !== undefined)
      .map((key) => ({
        rule: `txType.${format.type}.${key}`,
        isSetBy: (changes) => changes.parts.txTypes.includes(format),
        fault: `lacks ${key} of transaction type ${format.type}`,
        advice: `Write a blockchain test with a valid transaction of type ${format.type} that does what the type is for.`,
        apply: (base) => ({
          ...base,
          txFormats: new Map(base.txFormats).set(format.type, { ...format, [key]: undefined }),
        }),
      })),
  );
}

/** Only an engine fixture shows the answer to a payload. */
export function hasPayloadStatus({ rules }: Fork): boolean {
  return rules.payloadParameters.some(({ status = {} }) => Object.keys(status).length > 0);
}

export function statusMutants({ rules }: Fork): Draft[] {
  return rules.payloadParameters.flatMap((parameter, index, all) =>
    Object.keys(parameter.status ?? {}).flatMap((name) =>
      [true, false].map((flag) => ({
        rule: `status.${name}.${flag}`,
        isSetBy: (changes) => changes.parts.payloadParameters.includes(parameter),
        fault: `answers every valid payload with ${name} ${flag}`,
        advice: `Write a blockchain test with a valid block for which ${name} is ${!flag}.`,
        apply: (base) => ({
          ...base,
          payloadParameters: all.with(index, { ...parameter, status: { ...parameter.status, [name]: () => flag } }),
        }),
      })),
    ),
  );
}
