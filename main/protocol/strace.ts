export const straceCalls = {};

export type StraceEvents = Record<never, never>;
