import { type Notice, openWarnings } from "../../base/notices.js";
import { idleAcceptances, recordNotices } from "../../config/accept.js";
import type { Config } from "../../config/load.js";
import type { Manifest } from "../../sets/manifest.js";
import type { Plan } from "../plan.js";
import { deflatorWarnings } from "./deflator.js";
import { hedgingWarnings } from "./hedging.js";

/**
 * What a manifest and `check` say of a whole config's warnings.
 * @param unportable what is wrong with the set's name.
 */
export function warningsOf(
  config: Config,
  plan: Plan,
  unportable: readonly string[],
): Required<Pick<Manifest, "warnings" | "notices">> {
  const { accept } = config.settings;
  const found = [
    ...plan.notices,
    ...hedgingWarnings(plan),
    ...deflatorWarnings(config, plan.model, plan.layers),
    ...unportable.map((message): Notice => ({ code: "windows-name", key: ["name"], message })),
  ];
  const notices = recordNotices([...found, ...idleAcceptances(found, accept)], accept);
  return { warnings: openWarnings(notices), notices };
}
