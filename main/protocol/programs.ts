export const programsCalls = {};

export type ProgramsEvents = Record<never, never>;
