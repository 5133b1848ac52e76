import { InputError } from "../../base/errors.js";

/** Windows-1252 from 0x80 to 0x9F, where it parts from Latin-1. Some Node 20 releases decode the one as the other. */
const WINDOWS_1252 = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ";

/** A text file's content, however it was saved: UTF-8, UTF-16 or Windows-1252, with any line ends, which become LF. */
export function decodeText(bytes: Uint8Array, path: string): string {
  const text = decode(bytes);
  if (text === undefined || text.includes("\0")) {
    throw new InputError(`${path} is not text in UTF-8, UTF-16 or Windows-1252. Save it as UTF-8 text`);
  }
  const unmarked = text.replaceAll("\ufeff", "").replace(/\r\n?/g, "\n");
  // MS-DOS tools end a file with Ctrl-Z.
  return unmarked.endsWith("\x1a") ? unmarked.slice(0, -1) : unmarked;
}

function decode(bytes: Uint8Array): string | undefined {
  const encoding = wideEncoding(bytes);
  try {
    return new TextDecoder(encoding ?? "utf-8", { fatal: true }).decode(bytes);
  } catch {
    if (encoding) return undefined;
    const marked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
    return Buffer.from(bytes.subarray(marked ? 3 : 0))
      .toString("latin1")
      .replace(/[\x80-\x9f]/g, (character) => WINDOWS_1252[character.charCodeAt(0) - 0x80]);
  }
}

/** UTF-16 shows by its byte-order mark, or else by the zero in every other byte of Latin text. */
function wideEncoding(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const start = bytes.subarray(0, 2000);
  const zeros = (parity: number): number => start.filter((byte, at) => at % 2 === parity && byte === 0).length;
  if (zeros(1) > start.length / 4) return "utf-16le";
  return zeros(0) > start.length / 4 ? "utf-16be" : undefined;
}
