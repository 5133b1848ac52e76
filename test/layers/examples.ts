import { LAYER_TYPES } from "../../src/layers/types.js";

/**
 * Each type of layer has a file in ./examples, whose default export is layers by name. One that gives its own `type`
 * is there for the others to name.
 */
export const EXAMPLES = await Promise.all(
  LAYER_TYPES.map(async ({ type }) => {
    const given: Record<string, object> = (await import(`./examples/${type}.ts`)).default;
    return { type, layers: Object.fromEntries(Object.entries(given).map(([name, keys]) => [name, { type, ...keys }])) };
  }),
);
