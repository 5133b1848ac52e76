import { isDeepStrictEqual } from "node:util";
import { CORRECTIONS, type Correction } from "../../base/corrections.js";
import { InputError } from "../../base/errors.js";
import { isRecord } from "../../base/tables.js";
import { type Config, settingsOfLayer } from "../../config/load.js";
import { RESIZABLE_STRESSES } from "../../config/overlays/resized-stresses.js";
import { findEquity } from "../../economy/equities.js";
import { driftAt, type EconomyModel, everyEquity } from "../../economy/model.js";
import { DRIFT_ROUNDING } from "../../economy/views/views.js";
import { ratingMigration } from "../../layers/corporate/rating-migration/layer.js";
import { fund } from "../../layers/scheme/fund/layer.js";
import type { Manifest } from "../../sets/manifest.js";
import { calibrationOf, makePlan, modelOf } from "../plan.js";
import { configOf, type SetRecords } from "../recipe.js";

/** A stored set's config as its release planned it, and the same with one correction made. */
interface Versions {
  readonly manifest: Manifest;
  readonly made: Config;
  readonly corrected: Config;
}

/** For each correction: what is wrong with a set that lacks it, or false if nothing is. */
const FAULTS: { readonly [Name in Correction]: (versions: Versions) => string | false } = {
  "equity-draws": ({ made }) =>
    sharedDraws(made)
      .map((name) => `its equity ${name} has the random draws of the ${name === "sector" ? "sector shock" : "crashes"}`)
      .join(", and ") || false,
  "numbered-grades": ({ made }) => {
    const grades = gradesOutOfOrder(made);
    return !!grades && `its grades are ranked ${grades.join(", ")}, with the whole numbers first`;
  },
  "stressed-funds": ({ manifest, made }) =>
    !!shippedStress(manifest) &&
    shifts(made).length > 0 &&
    Object.values(manifest.calibration).some(({ type }) => type === fund.type) &&
    `its funds start afresh after ${shippedStress(manifest)}, which does not revalue what they hold`,
  "resized-stresses": ({ manifest, made }) => {
    const { rates, spreads } = made.settings.stress ?? {};
    const added = shifts(made).filter((key) => (key === "spreadMultiple" ? spreads : rates));
    return (
      !!shippedStress(manifest) &&
      added.length > 0 &&
      `it has both ${shippedStress(manifest)} and ${added.join(" and ")}, so if that was to resize the stress, it is stressed twice`
    );
  },
  "stressed-views": (versions) =>
    movedDrivers(versions).length > 0 && "its views hold after the stress, so they undo it over the years",
  "foreign-premiums": (versions) =>
    movedDrivers(versions).length > 0 &&
    "its views drag the foreign yields or exchange rates whose premiums were left out",
  "risk-neutral-views": (versions) => {
    const { manifest, made, corrected } = versions;
    if (manifest.measure !== "risk-neutral" || !made.settings.views) return false;
    const moved = movedDrivers(versions);
    const isFitted = fittedDrivers(made, modelOf(corrected)).some((driver) => moved.includes(driver));
    const bonds = changedBonds(versions);
    const parts = [
      ...(bonds.length > 0 ? [`the risk premium of ${bonds.join(", ")}`] : []),
      ...(isFitted ? ["the mean shock to a sponsor or a volatility"] : []),
    ];
    return parts.length > 0 && `it takes ${parts.join(" and ")} from a real world without its views`;
  },
};

/** Tries each correction that a set lacks on its config, and warns of those that change a result. */
export async function findCorrected(set: SetRecords): Promise<string[]> {
  const { manifest } = set;
  try {
    const made = await configOf(set);
    const { uncorrected = [] } = made;
    return uncorrected.flatMap((name) => {
      const corrected = { ...made, uncorrected: uncorrected.filter((each) => each !== name) };
      const fault = faultOf(name, { manifest, made, corrected });
      return fault
        ? `This set was made by almgen ${manifest.generator.version}, and holds a result that ${CORRECTIONS[name]} ` +
            `corrected: ${fault}. Run it again from your own config.`
        : [];
    });
  } catch (error) {
    // A config that has been damaged is for the checksums to report.
    if (error instanceof InputError) return [];
    throw error;
  }
}

/** A config that can be calibrated as it was made, but not once it is corrected, is certainly changed by the correction. */
function faultOf(name: Correction, versions: Versions): string | false {
  try {
    return FAULTS[name](versions);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // This throws in its turn if the fault lies with the config, and not with the correction.
    makePlan(versions.made);
    return "its layers cannot be calibrated as they were";
  }
}

/** The equities that have the name of another shock which the set draws. */
function sharedDraws({ settings: { equities = {}, crashes }, layers }: Config): string[] {
  const drawn = {
    crashes: !!crashes?.intensity,
    sector: [...layers.values()].some(
      ({ settings }) => isRecord(settings) && isRecord(settings.firm) && settings.firm.sectorVolatility,
    ),
  };
  return Object.entries(drawn).flatMap(([name, isDrawn]) => (isDrawn && Object.hasOwn(equities, name) ? name : []));
}

/** The grades of a matrix in which a whole number comes before a grade that is numbered lower, as 3 before 2a. */
function gradesOutOfOrder(config: Config): readonly string[] | undefined {
  const isAfterHigher = (grade: string, at: number, grades: readonly string[]): boolean =>
    !/^\d+$/.test(grade) && grades.slice(0, at).some((other) => Number(other) > Number.parseFloat(grade));
  return [...config.layers.keys()]
    .map((name) => Object.keys(settingsOfLayer(config, name, ratingMigration)?.matrix ?? {}))
    .find((grades) => grades.some(isAfterHigher));
}

/** The name of a shipped stress that the set's config extended. */
function shippedStress({ inputs }: Manifest): string | undefined {
  const names = inputs.map(({ path }) => /(?:^almgen:|(?:^|[/\\])scenarios[/\\])([\w-]+)(?:\.yaml)?$/.exec(path)?.[1]);
  return RESIZABLE_STRESSES.find((name) => names.includes(name));
}

function shifts({ settings: { rates, inflation, spreadMultiple } }: Config): string[] {
  return [
    rates.shift !== 0 && "rates.shift",
    !!inflation?.realShift && "inflation.realShift",
    spreadMultiple !== 1 && "spreadMultiple",
  ].filter((key) => key !== false);
}

/** The drivers whose real-world drift the correction changes, in any step. */
function movedDrivers({ made, corrected }: Versions): number[] {
  if (!made.settings.views) return [];
  const [before, after] = [made, corrected].map(modelOf);
  const steps = Array.from({ length: before.grid.steps }, (_, step) => step);
  const isMoved = (driver: number): boolean =>
    steps.some((step) => Math.abs(driftAt(before, driver, step) - driftAt(after, driver, step)) > DRIFT_ROUNDING);
  return [...before.drivers.keys()].filter(isMoved);
}

/** The layers of bonds whose calibration the correction changes. */
function changedBonds({ manifest: { calibration }, made, corrected }: Versions): string[] {
  const names = Object.keys(calibration).filter((name) => calibration[name].bonds);
  const [before, after] = [made, corrected].map((config) => calibrationOf(makePlan(config, names)));
  return names.filter((name) => !isDeepStrictEqual(before[name], after[name]));
}

/** The equities' drivers whose real-world means are taken off the shocks of a sponsor, a volatility or a rebound. */
function fittedDrivers(config: Config, model: EconomyModel): number[] {
  const sponsors = [...config.layers.keys()].flatMap((name) => {
    const sponsor = settingsOfLayer(config, name, fund)?.sponsor;
    return sponsor?.defaultRate ? findEquity(model, sponsor.equity) : [];
  });
  const varying = everyEquity(model).flatMap(({ equity }) => {
    const { volatility = 0, correlation = 0 } = equity.stochasticVolatility ?? {};
    return volatility * correlation === 0 ? [] : equity;
  });
  const rebound = model.cycle?.pricePerMove && sponsors.length > 0 ? [model.cycle.firm.equity] : [];
  return [...sponsors, ...varying, ...rebound].map(({ driver }) => driver);
}
