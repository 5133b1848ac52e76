import { createArena, type Kernels } from "./kernels.js";

// Kernels for ordinary arrays, which are copied a part at a time to where the kernels can reach.

/** Of gaps from an origin: their sum, and those of their squares and cubes. And how many values lie under a floor. */
export interface Powers {
  first: number;
  second: number;
  third: number;
  under: number;
}

/** Some values' bins and their gaps from the centre, which the next use of this file overwrites. */
export interface Binned {
  readonly count: number;
  readonly bins: Int32Array;
  readonly gaps: Float64Array;
  readonly highest: number;
}

interface Desk {
  readonly kernels: Kernels;
  readonly part: Float64Array;
  readonly sums: Float64Array;
  readonly bins: Int32Array;
}

const AT_ONCE = 1024;
let ownDesk: Desk | undefined;

/** Raises each value, which is not negative, to a power above 0. */
export function raiseAll(values: Float64Array, power: number): void {
  inParts(values, ({ kernels, part }, count, start) => {
    const bytes = Math.ceil(count / 2) * 16;
    kernels.log(part.byteOffset, part.byteOffset, bytes);
    kernels.scale(part.byteOffset, power, bytes);
    kernels.exp(part.byteOffset, part.byteOffset, bytes);
    values.set(part.subarray(0, count), start);
  });
}

export function addPowers(powers: Powers, values: Float64Array, origin: number, floor: number): void {
  inParts(values, ({ kernels, part, sums }, count) => {
    kernels.sumPowers(sums.byteOffset, part.byteOffset, count, origin, floor);
    powers.first += sums[0];
    powers.second += sums[1];
    powers.third += sums[2];
    powers.under += sums[3];
  });
}

/** Bin 2n is the n-th above the centre, and 2n + 1 the n-th below. Each 2^bits of them double 1 + |gap| / scale. */
export function binAll(
  values: Float64Array,
  { centre, scale, bits }: { readonly centre: number; readonly scale: number; readonly bits: number },
  take: (some: Binned) => void,
): void {
  inParts(values, ({ kernels, part, bins }, count) => {
    const highest = kernels.findBins(bins.byteOffset, part.byteOffset, count, centre, 1 / scale, bits);
    take({ count, bins, gaps: part, highest });
  });
}

function inParts(values: Float64Array, work: (desk: Desk, count: number, start: number) => void): void {
  ownDesk ??= createDesk();
  for (let start = 0; start < values.length; start += AT_ONCE) {
    const some = values.length > AT_ONCE ? values.subarray(start, start + AT_ONCE) : values;
    ownDesk.part.set(some);
    work(ownDesk, some.length, start);
  }
}

function createDesk(): Desk {
  const { kernels, allocate } = createArena();
  // A kernel may write one value past the last.
  const [part, sums, words] = [allocate(AT_ONCE + 1), allocate(4), allocate(AT_ONCE / 2)];
  return { kernels, part, sums, bins: new Int32Array(words.buffer, words.byteOffset, AT_ONCE) };
}
