export const debuggerCalls = {};

export type DebuggerEvents = Record<never, never>;
