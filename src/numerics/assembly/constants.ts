// V8 builds a vector constant afresh, in three instructions, wherever a loop uses it. From memory it takes one load.

/** Adding 1.5·2^52 rounds to a whole number, and leaves that number in the low bits. */
export const ROUNDER = memory.data<f64>([6755399441055744]);

/** The double at an address, in both lanes. */
export function both(address: usize): v128 {
  return v128.load64_splat(address);
}

/** a + x·b, a step of a polynomial. */
export function step(a: v128, x: v128, b: v128): v128 {
  return f64x2.add(a, f64x2.mul(x, b));
}

// A long chain of dependent steps leaves the processor idle, so such a kernel takes a chunk of lanes in two short passes.
export const CHUNK: usize = 2048;
/** Room for two chunks, between the passes. */
export const SCRATCH = memory.data(4096, 64);
