import { check } from "../../src/engine/check.js";

/** The warnings of one code that a config gives. */
export async function noticesOf(code: string, ...given: Parameters<typeof check>) {
  return (await check(...given)).notices.filter((notice) => notice.code === code);
}

/** The percentage that follows some words, as a decimal. */
export function percentAfter(words: string, text: string) {
  const found = new RegExp(`${words} (-?[\\d.]+)%`).exec(text);
  if (!found) throw new Error(`no percentage follows "${words}" in: ${text}`);
  return Number(found[1]) / 100;
}
