import type { Column } from "../base/columns.js";
import { InputError } from "../base/errors.js";
import { simulateEconomy } from "../economy/economy.js";
import { simulateLayers } from "../layers/simulate-layers.js";
import { createWorkspace, type Vector } from "../numerics/workspace.js";
import { type Batch, batchRoom, layBatch } from "../sets/arrow/batch.js";
import { batchAt, type SetShape } from "../sets/shape.js";
import type { Plan } from "./plan.js";

/** Scenarios stepped together: enough to hide the cost of a call, and few enough to stay in the processor's cache. */
const LANES = 256;
/** Rows stored together: enough to fill a cache line or two. */
const STAGED = 16;

/** Gives a function that simulates a batch by its index, straight into its stored form. Each overwrites the last. */
export function createBatchMaker(plan: Plan, shape: SetShape): (index: number) => Batch {
  const { rowsPerScenario: rows } = shape;
  const largest = batchAt(shape, 0).scenarios;
  const workspace = createWorkspace({ ...plan, lanes: Math.min(LANES, largest) });
  const simulation = simulateLayers(simulateEconomy(plan.model, workspace), plan.layers);
  const readers = shape.columns
    .map((column, at) => ({ column, at }))
    .filter(({ column }) => !["scenario", "step", "time"].includes(column.kind))
    .map(({ column, at }) => {
      const { name, layer } = column;
      const read = simulation.read(layer === undefined ? name : name.slice(layer.length + 1), layer);
      return { column, at, read, stage: workspace.stage(Math.min(STAGED, rows)) };
    });
  const room = workspace.buffer(batchRoom(shape));
  const size = shape.precision === "float64" ? 8 : 4;

  function simulate({ firstScenario, scenarios, columns }: Batch, done: number): void {
    const lanes = Math.min(workspace.width, scenarios - done);
    const addresses = readers.map(({ at }) => columns[at].byteOffset + done * rows * size);
    workspace.startAt(firstScenario + done);
    simulation.reset();
    for (let row = 0; row < rows; row++) {
      if (row > 0) for (let step = 0; step < plan.every; step++) simulation.advance();
      const place = row % STAGED;
      for (let each = 0; each < readers.length; each++) {
        const { column, read, stage } = readers[each];
        const values = stage.rows[place];
        read(values);
        if (!workspace.fits(values, lanes, size))
          throw outOfRange(column, values, firstScenario + done, timeOf(plan, row), size);
        if (place === STAGED - 1 || row === rows - 1)
          stage.store(place + 1, lanes, addresses[each] + (row - place) * size, rows, size);
      }
      simulation.afterRow();
    }
  }

  return (index) => {
    const batch = layBatch(shape, index, room);
    fillKeys(plan, batch, rows);
    for (let done = 0; done < batch.scenarios; done += workspace.width) simulate(batch, done);
    return batch;
  };
}

/** Fills in a batch's scenario, step and time. */
function fillKeys(plan: Plan, { firstScenario, scenarios, columns }: Batch, rows: number): void {
  const [scenario, step, time] = columns;
  const steps = new Int32Array(rows).map((_, row) => row * plan.every);
  const times = new Float64Array(rows).map((_, row) => timeOf(plan, row));
  for (let each = 0; each < scenarios; each++) {
    scenario.fill(firstScenario + each, each * rows, (each + 1) * rows);
    step.set(steps, each * rows);
    time.set(times, each * rows);
  }
}

function timeOf({ every, model }: Plan, row: number): number {
  return (row * every) / model.grid.stepsPerYear;
}

function outOfRange({ name }: Column, values: Vector, first: number, time: number, size: 4 | 8): InputError {
  const lane = values.findIndex((value) => !Number.isFinite(size === 4 ? Math.fround(value) : value));
  const fix = Number.isFinite(values[lane]) ? "Use output.precision: float64, or lower" : "Lower";
  return new InputError(
    `${name} leaves the range of numbers in scenario ${first + lane}, at year ${Number(time.toFixed(3))}. ` +
      `${fix} the volatilities, the premiums or the years.`,
  );
}
