import { under } from "../../../base/errors.js";
import type { Economy } from "../../../economy/economy.js";
import type { EconomyModel } from "../../../economy/model.js";
import type { Vector } from "../../../numerics/workspace.js";
import { findBasis, type ValuationBasis } from "./bases.js";
import { type Ledger, reaches, roundedTo } from "./ledger.js";
import { shared } from "./once-a-step.js";
import type { FundSettings } from "./schema.js";
import { calibrateSponsor, type Sponsor, simulateSponsor } from "./sponsor.js";

/** How a scheme can end, or shed its surplus. A basis is given by its place in the plan's list. */
export interface Endings {
  /** The basis of the buy-out price. */
  readonly price: number;
  readonly buysOut: boolean;
  readonly sponsor?: Sponsor;
  readonly release?: { readonly above: number; readonly basis: number };
}

export function calibrateEndings(
  settings: FundSettings,
  bases: readonly ValuationBasis[],
  model: EconomyModel,
): Endings {
  const { buyout, sponsor, release } = settings;
  const named = buyout?.basis ?? bases.find(({ name }) => name === "buyout")?.name;
  return {
    price: findBasis(bases, named, ["buyout"]),
    buysOut: buyout !== undefined,
    sponsor: sponsor && under(["sponsor"], () => calibrateSponsor(model, sponsor)),
    release: release && { above: release.above, basis: findBasis(bases, release.basis, ["release"]) },
  };
}

export interface EndingPaths {
  /** 0, and 1 from the step in which it happens. */
  readonly failed: Vector;
  readonly boughtOut: Vector;
  /** Where the scheme has ended, its assets just before they were paid out. */
  readonly closing: Vector;
  reset(): void;
  /** The first that applies: the sponsor fails, the scheme is bought out, or a surplus is released. */
  apply(): void;
}

export function simulateEndings(
  { price, buysOut, sponsor, release }: Endings,
  economy: Economy,
  ledger: Ledger,
): EndingPaths {
  const { workspace, model } = economy;
  const { assets, open } = ledger;
  const { spent, released } = ledger.flows;
  const [failed, boughtOut, closing] = Array.from({ length: 3 }, workspace.vector);
  const ending = new Int32Array(workspace.width);
  const drawSponsor = sponsor && shared(economy, ["sponsor", sponsor], () => simulateSponsor(sponsor, economy));

  function windUp(): void {
    const headroom = drawSponsor?.();
    const covered = buysOut ? ledger.owed(price) : undefined;
    let count = 0;
    for (const lane of open()) {
      if (headroom && headroom[lane] < 0) failed[lane] = 1;
      else if (covered && reaches(assets[lane], covered[lane])) boughtOut[lane] = 1;
      else continue;
      ending[count++] = lane;
    }
    if (count === 0) return;
    const ended = ending.subarray(0, count);
    ledger.close(ended);
    const cost = ledger.owed(price);
    for (const lane of ended) {
      const forMembers = Math.min(assets[lane], cost[lane]);
      spent[lane] += forMembers;
      released[lane] += assets[lane] - forMembers;
      closing[lane] = assets[lane];
      assets[lane] = 0;
    }
  }

  function releaseSurplus({ above, basis }: NonNullable<Endings["release"]>): void {
    const owed = ledger.owed(basis);
    for (const lane of open()) {
      const kept = above * owed[lane];
      if (roundedTo(assets[lane], kept) <= kept) continue;
      released[lane] += assets[lane] - kept;
      assets[lane] = kept;
    }
  }

  return {
    failed,
    boughtOut,
    closing,
    reset(): void {
      failed.fill(0);
      boughtOut.fill(0);
    },
    apply(): void {
      if (buysOut || sponsor) windUp();
      if (release && economy.step % model.grid.stepsPerYear === 0) releaseSurplus(release);
    },
  };
}
