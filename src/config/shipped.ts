import { existsSync, readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join } from "node:path";

const PREFIX = "almgen:";
const EXTENSION = /\.yaml$/;

/** A YAML file that a user has named. */
export interface NamedFile {
  /** As messages and the manifest show it. A shipped file's says nothing of where it is installed. */
  readonly shown: string;
  readonly path: string;
}

/** Finds `almgen:NAME` among the files of the package's scenarios/. Anything else is a path. */
export function findNamed(written: string, fail: (message: string) => never): NamedFile {
  if (!isShipped(written)) return { shown: written, path: written };
  const [name, names] = [stemOf(written), shippedNames()];
  if (!names.includes(name)) fail(`${written} is not a shipped file. Choose from: ${names.map(asShipped).join(", ")}`);
  return { shown: asShipped(name), path: join(shippedFolder(), `${name}.yaml`) };
}

export function isShipped(written: string): boolean {
  return written.startsWith(PREFIX);
}

export function asShipped(name: string): string {
  return PREFIX + name;
}

/** The NAME of `almgen:NAME` or `almgen:NAME.yaml`. */
export function stemOf(shipped: string): string {
  return shipped.slice(PREFIX.length).replace(EXTENSION, "");
}

/** The NAME of a shipped file: of `almgen:NAME`, or of a path to it or to an exact copy. Undefined for any other source. */
export function shippedName(source: string): string | undefined {
  if (isShipped(source)) return stemOf(source);
  const own = join(shippedFolder(), basename(source));
  const isCopy =
    EXTENSION.test(source) && [own, source].every(existsSync) && readFileSync(own).equals(readFileSync(source));
  return isCopy ? basename(source).replace(EXTENSION, "") : undefined;
}

/** For a path that leads nowhere: a sentence to add, if a shipped file has its name. */
export function shippedHint(path: string): string {
  const name = basename(path).replace(EXTENSION, "");
  return shippedNames().includes(name) ? `. For the file that comes with almgen, write ${asShipped(name)}` : "";
}

function shippedNames(): string[] {
  const files = readdirSync(shippedFolder()).filter((file) => EXTENSION.test(file));
  return files.map((file) => file.replace(EXTENSION, "")).sort();
}

/** A package can resolve its own name, from its source or its bundle and wherever it is installed. */
function shippedFolder(): string {
  return join(dirname(createRequire(import.meta.url).resolve("almgen/package.json")), "scenarios");
}
