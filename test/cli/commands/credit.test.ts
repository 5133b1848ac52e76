import { execSync } from "node:child_process";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { evaluateCredit } from "../../../src/calculator/evaluate.js";
import { creditModels } from "../../../src/calculator/models.js";
import { asCsv, asYaml, modelHelp } from "../../../src/cli/credit-text.js";
import { merton } from "../../../src/credit/index.js";
import { almgen } from "../../support/cli.js";
import { scratch } from "../../support/files.js";

const FIRM = { equityValue: 3, equityVolatility: 0.8, debt: 10, term: 1, rate: 0.05 };

test("lists the models, and suggests one for a slip", () => {
  const { status, stdout } = almgen(["credit"]);
  expect(status).toBe(0);
  for (const { name } of creditModels) expect(stdout).toContain(`  ${name} `);
  expect(almgen(["credit", "metron"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("Did you mean merton?"),
  });
});

test("a model's help gives its keys", () => {
  expect(almgen(["credit", "merton", "--help"])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/debt +required/),
  });
});

test.each(creditModels)("the example in the help of $name runs, as a shell splits it", async (model) => {
  const example = modelHelp(model).split("\n").at(-1);
  const words = execSync(`printf '%s\\n' ${example}`, { encoding: "utf8" }).trim().split("\n");
  expect(words.slice(0, 3)).toEqual(["almgen", "credit", model.name]);
  const { result } = await evaluateCredit(model.name, { set: words.slice(3).filter((word) => word !== "--set") });
  expect(Object.keys(parse(asYaml(result)))).toEqual(Object.keys(result));
});

test("reads standard input, and answers in JSON to the last digit", () => {
  const { stdout } = almgen(["credit", "merton", "-", "--json"], { input: JSON.stringify(FIRM) });
  expect(JSON.parse(stdout)).toEqual(merton(FIRM));
});

test("takes 10,000 firms in order, and names a bad row while printing nothing", () => {
  const rows = Array.from({ length: 10_000 }, (_, index) => `${index + 1},80%,5000,1,5%`);
  const csv = (lines: string[]) => [Object.keys(FIRM), ...lines].join("\n");
  const cwd = scratch({ "good.csv": csv(rows), "bad.csv": csv(rows.slice(0, 9).with(6, "7,80%,lots,1,5%")) });
  const results = JSON.parse(almgen(["credit", "merton", "good.csv", "--json"], { cwd }).stdout);
  expect(results.map(({ equityValue }) => equityValue)).toEqual(rows.map((_, index) => index + 1));
  expect(almgen(["credit", "merton", "bad.csv"], { cwd })).toEqual({
    status: 2,
    stdout: "",
    stderr: 'error: bad.csv, row 8: debt: expected a number, not "lots"\n',
  });
});

test("warnings go to standard error", () => {
  const { stdout, stderr } = almgen(["credit", "transition", "-", "--json"], {
    input: "matrix: [[90, 10.1]]\nyears: [1]",
  });
  expect(Object.keys(JSON.parse(stdout))).toEqual(["cumulativeDefault", "annualisedDefault"]);
  expect(stderr).toContain("warning: Rows off by rounding");
});

test("a user's text stays text in YAML and in CSV", () => {
  const results = ["=1+1", "no", "007", 'a: "b"\n#'].map((name) => ({ name, by: { "AA-": [-1e-9, 2] } }));
  expect(parse(asYaml(results))).toEqual(results);
  expect(asCsv({ name: "=1+1\nx" })).toBe(`name\n"'=1+1\nx"`);
  expect(asCsv(results.slice(0, 1))).toBe(`name,by.AA-.1,by.AA-.2\n"'=1+1",-1e-9,2`);
});
