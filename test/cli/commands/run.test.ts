import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { almgen } from "../../support/cli.js";
import { scratch } from "../../support/files.js";

const CONFIG = `seed: 1
scenarios: 10
rates: { curve: 4%, factors: [{ meanReversion: 0.1, volatility: 1% }] }
layers: { lunch: { type: fixed-spread, term: 5, spread: 5bp } }
`;

test("init writes a starter that checks and runs, and never replaces it", () => {
  const cwd = scratch();
  expect(almgen(["init", "new folder"], { cwd }).status).toBe(0);
  const config = join("new folder", "almgen.yaml");
  const checked = almgen(["check", config, "--full"], { cwd });
  expect(checked).toMatchObject({
    status: 0,
    stderr: "",
    stdout: expect.stringMatching(/corporate_bbb_10y_spread[\s\S]*ready to run/),
  });
  expect(readdirSync(cwd)).toEqual(["new folder"]);
  expect(almgen(["run", config], { cwd })).toMatchObject({ status: 0, stderr: "" });
  expect(existsSync(join(cwd, "outputs/almgen/scenarios.arrow"))).toBe(true);
  expect(almgen(["init", "new folder"], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("already there"),
  });
  const schema = JSON.parse(readFileSync(join(cwd, "new folder/almgen.schema.json"), "utf8"));
  expect(Object.keys(schema.properties)).toEqual(expect.arrayContaining(["extends", "seed", "rates", "layers"]));
});

test("run prints its summary, and warns of a free lunch on standard error", () => {
  const { status, stdout, stderr } = almgen(["run", "a.yaml"], { cwd: scratch({ "a.yaml": CONFIG }) });
  expect(status).toBe(0);
  expect(stdout).toMatch(/Wrote outputs\/a[\s\S]*10 real-world scenarios of 30 years[\s\S]*lunch +\d/);
  expect(stderr).toMatch(/^warning: layers.lunch \(fixed-spread\): .*free lunch/);
});

test("a spread whose bond is replaced at the horizon is not shown as certain", () => {
  const config = `${CONFIG.replace(/layers.*/, "layers: { held: { type: margrabe, spreads: { 1: 50bp, 4: 90bp } } }")}
equities: { uk: { volatility: 16%, riskPremium: 3% } }
years: 8
stepsPerYear: 1`;
  const { stdout } = almgen(["run", "a.yaml", "--scenarios", "100"], { cwd: scratch({ "a.yaml": config }) });
  expect(stdout).toMatch(/held_4y_spread +90bp +\d+bp +[1-9]\d*bp +in year 6, before its bond is replaced\n/);
  expect(stdout).toMatch(/held_1y_spread +50bp +50bp +a new bond's, in every row\n/);
});

test("run takes overrides, --json and --quiet", () => {
  const cwd = scratch({ "a.yaml": CONFIG });
  const flags = ["--seed", "0", "--scenarios", "4", "--set", "years=2", "--set", "layers=null", "--out", "set"];
  const { manifest } = JSON.parse(almgen(["run", "a.yaml", ...flags, "--json"], { cwd }).stdout);
  expect(manifest).toMatchObject({ seed: "0", shape: { scenarios: 4, years: 2 }, calibration: {} });
  expect(almgen(["run", "a.yaml", ...flags, "--force", "--quiet"], { cwd })).toEqual({
    status: 0,
    stdout: "",
    stderr: "",
  });
});

test.each([
  [["run"]],
  [["run", "none.yaml"]],
  [["run", "."]],
  [["run", "a.yaml", "--threads", "0"]],
  [["run", "a.yaml", "--scenarios", "1,000"]],
  [["run", "a.yaml", "--shard", "0/2"]],
  [["check", "a.yaml", "--set", "years=500"]],
  [["runn"]],
])("%j is bad usage: status 2, a message and no stack trace", (args) => {
  const { status, stdout, stderr } = almgen(args, { cwd: scratch({ "a.yaml": CONFIG }) });
  expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
  expect(stderr).toMatch(/^error: /);
  expect(stderr).not.toMatch(/\n\s+at /);
});
