export function table(headings: readonly string[], rows: readonly (readonly string[])[]): string {
  return [headings, headings.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

/** A name, as a table's cell can hold it. */
export function code(name: string): string {
  return `\`${name.replaceAll("|", "\\|")}\``;
}

/** Text from the source, which must not be taken for markup. */
export function plain(text: string): string {
  return text.replace(/[|*<]/g, "\\$&");
}

export function sentence(text: string): string {
  return `${text[0].toUpperCase()}${plain(text.slice(1))}.`;
}
