import { existsSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { InputError } from "../../base/errors.js";

const DEVICE = /^(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[1-9¹²³]) *(\.|$)/i;

/** Refuses, on Windows, a name that no file or folder can have there. Elsewhere it gives a warning. */
export function checkWindowsName(name: string, advice: string, platform = process.platform): string[] {
  const problem = problemWith(name);
  if (problem === undefined) return [];
  const message = `Windows cannot hold a file or folder named "${name}": ${problem}. ${advice}`;
  if (platform === "win32") throw new InputError(`${message}.`);
  return [`${message}, if it is to be used there.`];
}

/** The same for each part of a path that has yet to be made. */
export function checkWindowsPath(path: string, advice = "Choose another with --out"): string[] {
  const whole = resolve(path);
  // A device exists in every folder.
  if (dirname(whole) === whole || (existsSync(whole) && process.platform !== "win32")) return [];
  const above = existsSync(dirname(whole)) ? [] : checkWindowsPath(dirname(whole), advice);
  return [...above, ...checkWindowsName(basename(whole), advice)];
}

/** The same for a config's `name`. */
export function checkSetName(name: string): string[] {
  return checkWindowsName(name, "Give the set another name in its config");
}

function problemWith(name: string): string | undefined {
  const character = [...name].find((each) => each < " " || '<>:"|?*\\'.includes(each));
  if (character !== undefined) return `it does not allow ${character < " " ? "control characters" : character}`;
  if (DEVICE.test(name)) return "that is the name of a device";
  return /[. ]$/.test(name) ? "it drops a dot or a space at the end" : undefined;
}
