import type { Column } from "../../../base/columns.js";
import { MONEY } from "../liabilities/layer.js";
import { type FundSettings, isManaged } from "./schema.js";

/** The column of funding levels on a basis, or with no name on the liabilities' own. */
export function levelColumn(basis = "funding"): string {
  return `${basis}_level`;
}

export function fundColumns(settings: FundSettings): Column[] {
  const level = (name: string | undefined, description: string): Column => ({
    name: levelColumn(name),
    kind: "ratio",
    unit: "decimal",
    description,
  });
  const always: Column[] = [
    {
      name: "assets",
      kind: "value",
      unit: MONEY,
      description: "The fund's assets; below 0, what it has had to borrow",
    },
    level(undefined, "Assets over liabilities; once all is paid, the cover that there was for the last payment"),
  ];
  if (!isManaged(settings)) return always;
  const flow = (name: string, what: string): Column => ({
    name,
    kind: "flow",
    unit: MONEY,
    description: `${what} since the row before, with cash interest`,
  });
  const state = (name: string, unit: string, description: string): Column => ({
    name,
    kind: "ratio",
    unit,
    description,
  });
  return [
    ...always,
    ...Object.keys(settings.bases ?? {}).map((name) =>
      level(name, `Assets over the benefits' value on the basis ${name}`),
    ),
    state("stage", "from 0", "The stage of the step that starts at this row; 0 is the fund's own settings"),
    flow("contributed", "Contributions and recovery payments"),
    flow("spent", "Benefits, expenses and any buy-out paid"),
    flow("released", "Surplus released to the sponsor"),
    state("bought_out", "0 or 1", "1 once the scheme has been bought out"),
    state("failed", "0 or 1", "1 once its sponsor has failed, and it has been wound up"),
  ];
}
