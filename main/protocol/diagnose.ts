export const diagnoseCalls = {};

export type DiagnoseEvents = Record<never, never>;
