import { InputError } from "../base/errors.js";
import { suggest } from "../base/suggest.js";
import { barrierModels } from "./barrier-models.js";
import { bondModels } from "./bond-models.js";
import { firmModels } from "./firm-models.js";
import type { CreditModel } from "./model.js";
import { ratingModels } from "./rating-models.js";

export const creditModels: readonly CreditModel[] = [...firmModels, ...barrierModels, ...bondModels, ...ratingModels];

export function creditModel(name: string): CreditModel {
  const model = creditModels.find((each) => each.name === name);
  if (model) return model;
  const names = creditModels.map((each) => each.name);
  throw new InputError(`there is no model ${name}. ${suggest(name, names)}`);
}
