/** The tables that a config may give either inline or as `{file: ...}`. */
export type TableKind =
  "nominal-curve" | "real-curve" | "term-spreads" | "grade-spreads" | "matrix" | "cashflows" | "holdings";

/** The most bonds in one table of holdings. */
export const MAX_HOLDINGS = 5_000;
