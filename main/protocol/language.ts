export const languageCalls = {};

export type LanguageEvents = Record<never, never>;
