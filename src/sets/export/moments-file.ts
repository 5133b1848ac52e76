import { momentsOf } from "../moments.js";
import type { Pieces } from "../publish/publish-file.js";
import type { Returns } from "../returns.js";
import { csvLine } from "./csv.js";

interface About {
  readonly horizon: number;
  readonly scenarios: number;
  readonly assets: readonly string[];
}

/** The moments of simple returns: as JSON keyed by asset, or as a table with a row for each asset. */
export async function* momentsPieces(about: About, returns: AsyncIterable<Returns>, asCsv: boolean): Pieces {
  const { means, covariances, skewness } = await momentsOf(returns);
  const { assets } = about;
  if (asCsv) {
    yield csvLine(["asset", "mean", "skewness", ...assets.map((asset) => `covariance_${asset}`)]);
    yield* assets.map((asset, i) => csvLine([asset, means[i], skewness[i], ...covariances[i]]));
    return;
  }
  const byAsset = <T>(values: T[]): Record<string, T> => Object.fromEntries(assets.map((name, i) => [name, values[i]]));
  const moments = {
    means: byAsset(means),
    covariances: byAsset(covariances.map(byAsset)),
    skewness: byAsset(skewness),
  };
  yield `${JSON.stringify({ ...about, ...moments }, null, 2)}\n`;
}
