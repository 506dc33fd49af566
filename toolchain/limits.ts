/** Each is far above what a course's tree needs. Past one, the build is refused at once. */
export const limits = {
  sourceBytes: 16 << 20,
  /** Of Makefiles and of kernel configs. */
  includeDepth: 32,
  /** Lines read for one Makefile or config, counting each pass of a loop or an include. */
  lines: 200_000,
  /** Variables within variables. */
  expansionDepth: 100,
  /** Characters produced while evaluating one Makefile. */
  expandedCharacters: 32 << 20,
  toolSeconds: 120,
  /** Old results are dropped when the cache holds this much that the build did not use. */
  spareCacheBytes: 64 << 20,
} as const;
