import { Document, isScalar, visit } from "yaml";
import { inOrder, isRecord } from "../base/tables.js";
import type { LayerSettings } from "../layers/plan-layers.js";
import { configSchema, type Settings } from "./schema.js";

const HEADER = " The config of this set, resolved: defaults filled in, and every file's numbers inline.";

/** The config as one file that needs no other. Defaults are written out, so that it says all that was assumed. */
export function resolvedText(written: unknown, settings: Settings, layers: ReadonlyMap<string, LayerSettings>): string {
  const checkedLayers = Object.fromEntries([...layers].map(([name, layer]) => [name, layer.settings]));
  const whole = withDefaults(written, { ...settings, layers: layers.size > 0 ? checkedLayers : undefined });
  const sections = Object.keys(configSchema.shape).flatMap((key) =>
    isRecord(whole) && key in whole ? [[key, whole[key]]] : [],
  );
  const document = new Document(Object.fromEntries(sections), { aliasDuplicateObjects: false });
  document.commentBefore = HEADER;
  visit(document, {
    Seq(_, list): void {
      list.flow = list.items.every(isScalar);
    },
    Map(_, mapping): void {
      mapping.flow = mapping.items.length <= 12 && mapping.items.every(({ value }) => isScalar(value));
      // A term reads better as 10 than as "10", and in order, which a JavaScript object does not keep.
      const terms = mapping.items.map(({ key }) =>
        isScalar(key) && `${Number(key.value)}` === key.value ? key : undefined,
      );
      if (!terms.every((key) => key !== undefined)) return;
      for (const key of terms) key.value = Number(key.value);
      if (mapping.items.every(({ value }) => isScalar(value)))
        mapping.items.sort((one, other) => Number(`${one.key}`) - Number(`${other.key}`));
    },
  });
  return document.toString({ lineWidth: 120 });
}

/** What was written, as it was written, with the keys that only the checked value has. */
function withDefaults(written: unknown, checked: unknown): unknown {
  if (!isRecord(written) || !isRecord(checked)) return written;
  const added = Object.entries(checked).filter(([key, value]) => value !== undefined && !Object.hasOwn(written, key));
  const kept = Object.entries(written).map(([key, value]) => [key, withDefaults(value, checked[key])] as const);
  return inOrder([...kept, ...added]);
}
