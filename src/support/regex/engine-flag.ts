/** With it, a search that starts to explode moves to V8's linear-time engine, which gives the same answer. */
export const LINEAR_FALLBACK = "--enable-experimental-regexp-engine-on-excessive-backtracks";
