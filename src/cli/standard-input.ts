import { InputError } from "../base/errors.js";
import { byteSize } from "../base/format.js";
import { MAX_BYTES } from "../inputs/files/input-files.js";
import { decodeText } from "../inputs/files/text.js";

/** All of standard input, within the limit for a data file, and the name that messages give it. */
export async function readStandardInput(): Promise<{ text: string; name: string }> {
  const name = "standard input";
  const chunks: Buffer[] = [];
  let bytes = 0;
  for await (const chunk of process.stdin) {
    bytes += chunk.length;
    if (bytes > MAX_BYTES) throw new InputError(`${name} is over the limit of ${byteSize(MAX_BYTES)}. Split it`);
    chunks.push(chunk);
  }
  return { text: decodeText(Buffer.concat(chunks), name), name };
}
