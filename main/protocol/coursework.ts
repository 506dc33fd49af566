export const courseworkCalls = {};

export type CourseworkEvents = Record<never, never>;
