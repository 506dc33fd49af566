export const filesCalls = {};

export type FilesEvents = Record<never, never>;
