/** The letters of `trace161 -t`, with System/161's names for them. */
export const traceFlagNames: ReadonlyMap<string, string> = new Map(
  Object.entries({
    k: 'kinsn',
    u: 'uinsn',
    j: 'jump',
    t: 'tlb',
    x: 'exn',
    i: 'irq',
    d: 'disk',
    n: 'net',
    e: 'emufs',
  }),
);
