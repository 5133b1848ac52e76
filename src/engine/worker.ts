import { deserialize } from "node:v8";
import { InputError, MachineError, systemCode } from "../base/errors.js";
import { createTasks, type Tasks } from "./job.js";

export interface Order {
  /** The serialised job. It is shared, so sending it with every order costs nothing. */
  readonly job: SharedArrayBuffer;
  /** It changes when the job does. */
  readonly number: number;
  readonly task: keyof Tasks;
  readonly request: Parameters<Tasks["write"]>[0];
}

/** An error loses its class and its code on the way between threads, so they are sent beside it. */
export type Reply =
  | { readonly result: unknown }
  | { readonly failure: "input" | "machine" | "system"; readonly message: string; readonly code?: string };

let current: { readonly number: number; readonly tasks: Tasks } | undefined;

export default function work({ job, number, task, request }: Order): Reply {
  try {
    if (current?.number !== number) current = { number, tasks: createTasks(deserialize(new Uint8Array(job).slice())) };
    return { result: current.tasks[task](request) };
  } catch (error) {
    if (error instanceof InputError) return { failure: "input", message: error.message };
    if (error instanceof MachineError) return { failure: "machine", message: error.message };
    const code = systemCode(error);
    if (code !== undefined && error instanceof Error) return { failure: "system", message: error.message, code };
    throw error;
  }
}
