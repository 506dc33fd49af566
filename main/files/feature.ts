import type { filesCalls } from '../protocol/files';
import type { Feature } from '../workbench/session';

export const filesFeature: Feature<typeof filesCalls> = () => ({});
