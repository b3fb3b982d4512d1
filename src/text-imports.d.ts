// Shell and awk helpers are real files, so that editors and tests treat them as such; the bundle inlines them.
declare module "*?raw" {
  const text: string;
  export default text;
}
