// AssemblyScript, compiled to WebAssembly SIMD. A vector is an address; `bytes` is its length, a multiple of 64.
// The caller owns all memory from the second page on.
export { allBetween, combine, firstAtMost, scale, storeFloat32, storeFloat64 } from "./arithmetic";
export { addExp, exp } from "./exp";
export { log } from "./log";
export { addLookUp } from "./look-up";
export { mathExp } from "./math-exp";
export { add, combineByRow, divide, gain, multiply, sumProducts } from "./panel";
export { addPutSlopes, addPuts, shift, shiftedRoots } from "./puts";
export { drawNormal, drawNormals, drawUniform, nextBits, seedStream } from "./random";
export { findBins, sumPowers } from "./tally";
