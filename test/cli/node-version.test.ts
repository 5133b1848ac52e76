import { satisfies, subset } from "semver";
import { expect, test } from "vitest";
import { almgen } from "../support/cli.js";
import { textOf } from "../support/manual.js";

const CLAIMED: string = JSON.parse(textOf("package.json")).engines.node;

function checkOn(version: string) {
  const pretend = encodeURIComponent(`Object.defineProperty(process.versions, "node", { value: "${version}" })`);
  return almgen(["check", "configs/uk-pension.yaml"], {
    env: { NODE_OPTIONS: `--import=data:text/javascript,${pretend}` },
  });
}

test.each(["18.20.5", "20.14.0", "21.7.3", "22.1.0"])("Node %s is refused, with what to install", (version) => {
  const { status, stderr } = checkOn(version);
  expect([status, satisfies(version, CLAIMED)]).toEqual([3, false]);
  expect(stderr).toBe(
    `error: This is Node ${version}, and almgen needs Node 20 from 20.15, or 22.2 or later. Install Node 24.\n`,
  );
});

test.each(["20.15.0", "22.2.0", "24.0.0"])("Node %s is accepted", (version) => {
  expect([checkOn(version).status, satisfies(version, CLAIMED)]).toEqual([0, true]);
});

// This is why linkedom is held at 0.18.12: the parsers under its later versions ask for Node 20.19.
test("no package that a user installs asks for a later Node than engines does", () => {
  const locked = Object.entries<{ dev?: boolean; engines?: { node?: string } }>(
    JSON.parse(textOf("package-lock.json")).packages,
  );
  const asked = locked.flatMap(([name, { dev, engines }]) =>
    !dev && engines?.node ? { name, node: engines.node } : [],
  );
  expect(asked.length).toBeGreaterThan(10);
  expect(asked.filter(({ node }) => !subset(CLAIMED, node))).toEqual([]);
});
