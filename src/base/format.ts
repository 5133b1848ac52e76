/** A count with its thousands marked: `10,000`. Not toLocaleString, whose first call takes longer than a small run. */
export function count(value: number): string {
  return String(value).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** A size in decimal units: `212 MB`. */
export function byteSize(bytes: number): string {
  const units = ["bytes", "kB", "MB", "GB", "TB", "PB"];
  const power = Math.min(units.length - 1, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  return `${Number((bytes / 1000 ** power).toPrecision(3))} ${units[power]}`;
}

/** A number of things: `1 year`, `2.5 years`, `10,000 scenarios`. */
export function several(number: number, thing: string): string {
  return `${Number.isInteger(number) ? count(number) : Number(number.toPrecision(4))} ${thing}${number === 1 ? "" : "s"}`;
}

/** An amount in full: `1,944,605,935`, or a small one to six figures. */
export function money(amount: number): string {
  return Math.abs(amount) >= 1e5 ? count(Math.round(amount)) : `${Number(Number(amount.toPrecision(6)).toFixed(9))}`;
}

/** The first few of a list, and how many more there are. */
export function someOf(items: readonly string[], most = 12, between = ", "): string {
  return items.slice(0, most).join(between) + (items.length > most ? ` and ${count(items.length - most)} more` : "");
}

/** A list that trails off if it is long. */
export function listed(items: readonly string[], most = 60): string {
  return items.slice(0, most).join(", ") + (items.length > most ? ", ..." : "");
}

/** Text with a full stop, unless it ends in one or in a question mark. */
export function sentence(text: string): string {
  return /[.?]$/.test(text) ? text : `${text}.`;
}

/** A spreadsheet column's letters: column 0 is A, and column 26 is AA. */
export function columnLetters(at: number): string {
  return (at >= 26 ? columnLetters(Math.floor(at / 26) - 1) : "") + String.fromCharCode(65 + (at % 26));
}
