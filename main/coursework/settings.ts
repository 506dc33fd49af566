import { join } from 'node:path';
import type { Project } from '../project/project';
import { StoredJson } from '../project/stored-json';
import { courseworkSettings, type CourseworkSettings } from '../protocol/coursework';

const settingsVersion = 1;

/** The student's name and choices, shared by the window and the command line. */
export const settingsOf = (project: Project): StoredJson<CourseworkSettings> =>
  new StoredJson(join(project.stateFolder, 'coursework.json'), settingsVersion, courseworkSettings);

export function changeSettings(project: Project, change: CourseworkSettings): void {
  settingsOf(project).update(({ moves, reasons }) => ({
    ...change,
    moves: { ...moves, ...change.moves },
    reasons: { ...reasons, ...change.reasons },
  }));
}
