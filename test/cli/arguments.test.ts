import { Command } from "commander";
import { expect, test } from "vitest";
import { commaList, withoutSingleQuotes } from "../../src/cli/arguments.js";
import { addFrontier } from "../../src/cli/commands/frontier.js";
import { parseAssignment, parseVariation } from "../../src/config/overrides.js";
import { toPlain } from "../../src/config/tree.js";

test("a list takes spaces as well as commas", () => {
  expect(commaList(" b c_*, d", ["a"])).toEqual(["a", "b", "c_*", "d"]);
});

test("so do a frontier's bounds and groups", () => {
  const program = new Command();
  addFrontier(program);
  const [frontier] = program.commands;
  frontier.parseOptions(["--bounds", "cash=-30%: uk = 0 : 40% gilts=:1,a=0:1", "--group", "uk global=0:40%"]);
  expect(frontier.opts()).toEqual({
    bounds: ["cash=-30%:", "uk = 0 : 40%", "gilts=:1", "a=0:1"],
    group: [{ assets: ["uk", "global"], min: "0", max: "40%" }],
  });
});

test.each([
  ["k=15% 30% -1", ["15%", "30%", -1]],
  [
    "k=[1 2] [3 4]",
    [
      [1, 2],
      [3, 4],
    ],
  ],
  ["k=10 bp 20 bp", ["10 bp", "20 bp"]],
  ["k=High Yield,AA", ["High Yield", "AA"]],
  ["k={ uk: 40% }", [{ uk: "40%" }]],
])("--vary %s", (written, values) => {
  expect(parseVariation(written).map(({ value }) => toPlain(value))).toEqual(values);
});

test.each([
  ["years=[0.5 1 10]", [0.5, 1, 10]],
  ["output.columns=[deflator spot_*]", ["deflator", "spot_*"]],
  ["grades=[AA- BBB]", ["AA-", "BBB"]],
  ["grades=[high yield]", ["high yield"]],
  ["amounts=[1 000]", ["1 000"]],
  ["name=a b", "a b"],
])("--set %s", (written, value) => {
  expect(toPlain(parseAssignment(written, []).value)).toEqual(value);
});

test("single quotes that cmd.exe leaves are taken off, and other apostrophes stay", () => {
  const others = ["O'Neil's", "--set", "name='a b'", "trustees'"];
  expect(withoutSingleQuotes(["'a,b_*'", "--out='x'", ...others])).toEqual(["a,b_*", "--out=x", ...others]);
});

test("an argument that cmd.exe has cut within single quotes is refused", () => {
  expect(() => withoutSingleQuotes(["--set", "'years=[1,", "5]'"])).toThrow('Use double quotes: "years=[1, 5]"');
});
