import { parse } from "yaml";
import { count } from "../base/format.js";
import { parseRate } from "../base/quantities.js";

/** A value of a config, as it was typed. */
export type Setting = string | readonly Setting[] | ReadonlyMap<string, Setting>;

interface Difference {
  readonly key: string;
  /** In each set, where it is given. */
  readonly values: readonly (Setting | undefined)[];
}

/** A longer list or table by term, such as a curve or a scheme's cash flows, is shown by its ends. Named things never are. */
const MOST_ENTRIES = 12;
/** These keys hold text, in which `1` and `1.0` differ. */
const TEXT_KEYS = ["seed", "name"];

const parsed = new WeakMap<object, ReadonlyMap<string, Setting>>();

/** A config may hold many thousands of cash flows, so each set's is parsed once. */
export function settingsOf(set: { readonly configText: string }): ReadonlyMap<string, Setting> {
  // The search for repeated keys is quadratic, and a stored config has none.
  const options = { schema: "failsafe", mapAsMap: true, uniqueKeys: false };
  const settings = parsed.get(set) ?? parse(set.configText, options) ?? new Map();
  parsed.set(set, settings);
  return settings;
}

export function entriesOf(setting: Setting | undefined): [string, Setting][] {
  if (setting === undefined || typeof setting === "string") return [];
  return [...setting.entries()].map(([key, value]) => [String(key), value]);
}

export function inOneLine(setting: Setting, nested = false): string {
  if (typeof setting === "string") return setting;
  const isList = Array.isArray(setting);
  const parts = entriesOf(setting).map(
    ([key, value]) => (isList ? "" : `${keyInWords(key)}: `) + inOneLine(value, true),
  );
  const text =
    parts.length > MOST_ENTRIES && entriesOf(setting).every(([key]) => /^\d/.test(key))
      ? `${parts.slice(0, 2).join(", ")}, … ${parts.at(-1)} (${count(parts.length)} entries)`
      : parts.join(", ");
  return nested && !isList ? `(${text})` : text;
}

/** `meanReversion` reads `mean reversion`. A grade or a name stays as it is. */
export function keyInWords(key: string): string {
  return /^[a-z]{2,}([A-Z][a-z]+)+$/.test(key) ? key.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`) : key;
}

/** Where two configs differ, by dotted key. `4%` and `0.04` are the same. */
export function differences(one: Setting | undefined, other: Setting | undefined, path: string[] = []): Difference[] {
  const key = path.join(".");
  if (typeof one === "object" && typeof other === "object") {
    const [ones, others] = [new Map(entriesOf(one)), new Map(entriesOf(other))];
    const keys = new Set([...ones.keys(), ...others.keys()]);
    const found = [...keys].flatMap((each) => differences(ones.get(each), others.get(each), [...path, each]));
    // A whole new curve is one difference.
    const isTable = [...keys].every((each) => /^\d/.test(each));
    return isTable && found.length > MOST_ENTRIES ? [{ key, values: [one, other] }] : found;
  }
  const read = (value: Setting | undefined): unknown =>
    typeof value === "string" && !TEXT_KEYS.includes(key) ? (parseRate(value)?.value ?? value) : value;
  return read(one) === read(other) ? [] : [{ key, values: [one, other] }];
}
