import { type Notice, ofLayer } from "../../base/notices.js";
import { basisPoints, percent } from "../../base/quantities.js";
import { termLabel } from "../../base/terms.js";
import type { Config } from "../../config/load.js";
import { highestDefaultRate, publishedDefaults, publishedGrade } from "../../layers/bonds/market-history.js";
import type { PlannedLayer } from "../../layers/layer.js";
import { type BondFindings, negativeLoss } from "../../layers/manifest-entry.js";
import { layerType } from "../../layers/types.js";

/** A yearly default rate is doubted above this many times the highest published for its grade. */
const SEVERAL = 4;

/** What a layer's findings say that no one would believe: one warning of each kind, for its worst bond. */
export function creditWarnings(config: Config, layers: readonly PlannedLayer[]): Notice[] {
  const { spreadMultiple, stress, creditCycle } = config.settings;
  // The published rates are averages over good years and bad, and a config may start in a bad one. Defaults then
  // rise faster than spreads, though not as fast as their square.
  const widening = Math.max(1, spreadMultiple * (stress?.spreads ?? 1) * (creditCycle?.position ?? 1));
  const excess = ({ grade, term, defaultProbability = 0 }: BondFindings): number =>
    -Math.log1p(-defaultProbability) / term / (highestDefaultRate(grade) ?? Number.POSITIVE_INFINITY);
  return layers.flatMap(({ name, type, findings: { bonds = [] } }) => {
    const over = (size: typeof excess, limit: number): BondFindings[] =>
      bonds.filter((bond) => size(bond) > limit).sort((one, other) => size(other) - size(one));
    const [gaining, failing] = [over(negativeLoss, 0), over(excess, SEVERAL * widening ** 2)];
    const remedy = remedies(config, name, type);
    const notices: Notice[] = [];
    if (gaining.length > 0) {
      const message = lossInWords(gaining[0]) + likewise(gaining);
      notices.push({ code: "negative-loss", key: [], message, remedy: remedy.loss });
    }
    if (failing.length > 0) {
      const message = defaultsInWords(failing[0]) + likewise(failing);
      notices.push({ code: "high-defaults", key: [], message, remedy: remedy.defaults });
    }
    return notices.map((notice) => ofLayer({ name, type }, notice));
  });
}

function lossInWords({ asset, expectedLoss = 0, tradingCost }: BondFindings): string {
  if (tradingCost && expectedLoss >= 0) {
    return (
      `${asset} has a credit loss below zero, of ${basisPoints(expectedLoss - tradingCost, 2)} a year: its expected loss of ` +
      `${basisPoints(expectedLoss, 2)} includes ${basisPoints(tradingCost, 2)} of trading cost. Its risk earns more than ` +
      "all the spread that its holder keeps, and an optimiser will lean on that (Exley & Smith 2002, 5.4)"
    );
  }
  return `${asset} has an expected loss below zero, of ${basisPoints(expectedLoss, 2)} a year: its risk earns more than its whole spread`;
}

function defaultsInWords({ asset, grade, term, defaultProbability = 0 }: BondFindings): string {
  const letters = publishedGrade(grade) ?? "";
  const published = publishedDefaults(letters, term);
  return (
    `${percent(defaultProbability, 2)} of ${asset} default within ${termLabel(term)}, where the published default rate ` +
    `for ${letters} is ${percent(published.probability, 2)} in ${termLabel(published.term)} (Exley & Smith 2002, 3.3)`
  );
}

function likewise({ length }: readonly BondFindings[]): string {
  return length > 1 ? `. It is the worst of ${length} such bonds` : "";
}

/** The keys to change, by which keys the layer's type has. */
function remedies({ layers, settings }: Config, name: string, type: string): { loss: string; defaults: string } {
  const { shape } = layerType(type).schema;
  const given = new Map(Object.entries(layers.get(name)?.settings ?? {}));
  const first = (...keys: string[]): string | undefined => keys.find((key) => given.get(key) !== undefined);
  const own = (key: string): string => `layers.${name}.${key}`;
  const spreads = own(first("spreads", "spread", "grades", "dynamic", "holdings", "matrix") ?? "type");
  if ("firm" in shape) {
    const firm = first("firm") ? own("firm") : "creditCycle.firm";
    const more = first("recovery") ? `lower ${own("recovery")}` : `raise ${firm}.bankruptcyCost`;
    const cycle = settings.creditCycle ? "" : ", or use a creditCycle (see docs/which-credit-model.md)";
    return {
      loss: `Lower ${firm}.equityBeta or ${firm}.crashExposure, or raise ${spreads}`,
      defaults: `So that fewer defaults explain the spread, ${more}, or raise ${firm}.crashExposure${cycle}`,
    };
  }
  const risk = first("equityWeight", "correlation");
  return {
    loss: `${risk ? `Move ${own(risk)} towards 0` : "Lower the equity's riskPremium"}, or raise ${spreads}`,
    defaults: `Check ${spreads}, and the grade`,
  };
}
