import type { languageCalls } from '../protocol/language';
import type { Feature } from '../workbench/session';

export const languageFeature: Feature<typeof languageCalls> = () => ({});
