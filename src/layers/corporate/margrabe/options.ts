import type { Workspace } from "../../../numerics/workspace.js";
import type { Bond, BondOption } from "./bond.js";
import { eachStep } from "./each-step.js";
import { toMaturity } from "./to-maturity.js";

export function optionOf(bond: Bond, workspace: Workspace): BondOption {
  return bond.cap ? eachStep(bond, bond.cap, workspace) : toMaturity(bond, workspace);
}
