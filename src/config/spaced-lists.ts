const LETTER_RATING = /^((A{1,3}|B{1,3}|C{1,3})[+-]?|(Aaa|Aa|A|Baa|Ba|B|Caa|Ca)[1-3]?|D|NR|WR)$/;

/**
 * Puts back the commas of a list that PowerShell has handed on as `[a b c]`. One that has a comma, a quote or a mapping
 * was typed within quotes, and is left as it is.
 */
export function withCommas(list: string): string {
  return /[,'"{]|:\s/.test(list) ? list : list.replace(/(?<=[^\s[])\s+(?=[^\s\]%])(?!bps?\b)/g, ", ");
}

/** Whether a key's value is a list in which a space cannot belong to an item, as it can to the grade `High Yield`. */
export function isSpacedList(key: readonly string[], text: string): boolean {
  if (!/^\s*\[.*\]\s*$/s.test(text)) return false;
  const words = text.match(/[^\s[\]]+/g) ?? [];
  // 1 000 is one number, and is refused as it stands.
  if (words.some((word) => /^0\d\d$/.test(word))) return false;
  if (words.every((word) => LETTER_RATING.test(word) || /^[+-]?[\d.]+(e[+-]?\d+|%|bp)?$/.test(word))) return true;
  return !/grade|state|rating/i.test(key.at(-1) ?? "") && words.every((word) => /^[a-z0-9_*?.%+-]+$/.test(word));
}
