import { readFileSync } from "node:fs";
import { parseHTML } from "linkedom";
import { expect, test } from "vitest";
import { compare } from "../../../src/decisions/compare/compare.js";
import { renderComparison } from "../../../src/report/comparison-page.js";
import { almgen } from "../../support/cli.js";
import { scratch } from "../../support/files.js";
import { config } from "./scheme.js";

const cwd = scratch({ "scheme.yaml": JSON.stringify(config) });
const vary = "layers.plain.expenses={assets: 0%, amount: 0},{assets: 1%, amount: 1}";
const command = (...flags: string[]) =>
  almgen(["compare", "scheme.yaml", "--horizon", "4", "--vary", vary, "--threads", "1", ...flags], { cwd });

test("the command prints the function's result as JSON", async () => {
  const { stdout } = command("--json", "--seed", "007", "--scenarios", "500", "--set", "layers.plain.fundingLevel=80%");
  const options = { horizon: 4, vary: [vary], seed: "007", scenarios: 500, set: ["layers.plain.fundingLevel=80%"] };
  expect(JSON.parse(stdout)).toEqual({ ...(await compare(config, { ...options, threads: 1 })), name: "scheme" });
});

test("the table and the page mark the efficient variant", () => {
  const { status, stdout } = command("--html", "page.html");
  expect(status).toBe(0);
  expect(stdout).toMatch(/\n1\* +\{assets: 0%, amount: 0\} +\d+% +[\d.]+%.*\n2 +\{assets: 1%, amount: 1\}/);
  expect(stdout).toMatch(/\n2 +−[\d.]+% ± [\d.]+% +\+[\d.]+ ± [\d.]+ +about the same /);
  const { document } = parseHTML(readFileSync(`${cwd}/page.html`, "utf8"));
  expect([...document.querySelectorAll("tr.efficient th")].map((cell) => cell.textContent)).toEqual(
    Array(4).fill("1 ●"),
  );
  const [beaten, best] = [...document.querySelectorAll("svg circle")].map((dot) =>
    ["cx", "cy", "r"].map((name) => Number(dot.getAttribute(name))),
  );
  // It is further left, higher and larger.
  expect(best.map((value, at) => Math.sign(value - beaten[at]))).toEqual([-1, -1, 1]);
});

test("a page cannot replace the config", () => {
  const { status, stderr } = command("--html", "scheme.yaml");
  expect([status, stderr]).toEqual([2, expect.stringContaining("ends in .html")]);
});

test("users' text stays text on the page", async () => {
  const text = "<img src=x onerror=alert(1)>";
  const found = await compare({ ...config, name: text }, { horizon: 1, vary: [`seed='${text}',b`], threads: 1 });
  const { document } = parseHTML(renderComparison(found));
  expect(document.querySelector("img")).toBeNull();
  expect(
    [document.querySelector("h1"), document.querySelectorAll("td.label")[1]].map((each) => each?.textContent),
  ).toEqual([text, text]);
});

test("the page keeps the config's labels and its money, and says what the figures rest on", async () => {
  const { plain, managed } = config.layers;
  const bases = { buyout: { loading: "4%", label: "Insurer's price" } };
  const layers = {
    ...config.layers,
    plain: { ...plain, label: "Steady" },
    managed: { ...managed, label: "Bold", bases },
  };
  const [both, one] = [
    await compare({ ...config, layers, money: "€" }, { horizon: 4, threads: 1 }),
    await compare({ ...config, layers }, { horizon: 4, fund: "managed", threads: 1 }),
  ];
  const { document } = parseHTML(renderComparison(both));
  const textOf = (selector: string) => [...document.querySelectorAll(selector)].map((each) => each.textContent);
  expect(textOf("td.label").slice(0, 4)).toEqual([
    "Steady",
    expect.stringMatching(/%$/),
    "Bold",
    expect.stringMatching(/%$/),
  ]);
  expect(textOf("header p").join()).toContain("2 variants of Steady and Bold");
  expect(textOf("tbody td")[3]).toMatch(/^€\d/);
  expect(textOf("svg text").filter((text) => text.includes("€")).length).toBeGreaterThan(4);
  expect(textOf("main p").join()).toMatch(/UK equities: [\d.]+% a year more than cash.*a larger hedge earns more/);
  expect(renderComparison(one)).toContain("100% funded on “Insurer&#39;s price”");
});
