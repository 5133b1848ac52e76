import seedrandom from "seedrandom";

/** Draws `size` different whole numbers from 0 to `from` - 1, in random order. */
export type Sampler = (size: number, from: number) => Int32Array;

/** Fisher and Yates's shuffle, stopped early, which keeps only the places that it has moved. */
export function sampler(seed: string): Sampler {
  const uniform = seedrandom(JSON.stringify(["select", seed]));
  return (size, from) => {
    const moved = new Map<number, number>();
    return new Int32Array(size).map((_, at) => {
      const other = at + Math.floor(uniform() * (from - at));
      const drawn = moved.get(other) ?? other;
      moved.set(other, moved.get(at) ?? at);
      return drawn;
    });
  };
}
