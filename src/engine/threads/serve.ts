import { deserialize } from "node:v8";
import { InputError, MachineError, systemCode } from "../../base/errors.js";

/** What a thread can do for a job, by name. Arguments and results are plain data. */
export type TaskList<Tasks> = { [Name in keyof Tasks]: (request: never) => unknown };

export interface Order {
  /** The serialised job. It is shared, so sending it with every order costs nothing. */
  readonly job: SharedArrayBuffer;
  /** It changes when the job does. */
  readonly number: number;
  readonly task: PropertyKey;
  readonly request: unknown;
}

/** An error loses its class and its code on the way between threads, so they are sent beside it. */
export type Reply =
  | { readonly result: unknown }
  | { readonly failure: "input" | "machine" | "system"; readonly message: string; readonly code?: string };

/** Gives the function that a worker's file exports. */
export function serve<Job, Tasks extends TaskList<Tasks>>(
  createTasks: (job: Job) => Tasks,
): (order: Order) => Promise<Reply> {
  let current: { readonly number: number; readonly tasks: Tasks } | undefined;
  return async ({ job, number, task, request }) => {
    try {
      if (current?.number !== number)
        current = { number, tasks: createTasks(deserialize(new Uint8Array(job).slice())) };
      return { result: await current.tasks[task as keyof Tasks](request as never) };
    } catch (error) {
      if (error instanceof InputError) return { failure: "input", message: error.message };
      if (error instanceof MachineError) return { failure: "machine", message: error.message };
      const code = systemCode(error);
      if (code !== undefined && error instanceof Error) return { failure: "system", message: error.message, code };
      throw error;
    }
  };
}
