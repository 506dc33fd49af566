import { join, resolve } from 'node:path';
import { UserError } from '../errors';
import { isBuildProduct } from '../project/source-files';
import type { courseworkCalls, CourseworkSettings } from '../protocol/coursework';
import type { Feature } from '../workbench/session';
import { callsOf } from './assignment/assignment';
import { builtInAssignments, projectAssignment } from './assignment/load';
import { CheckService } from './check-service';
import { compareWithOriginal, planOf } from './hand-in/plan';
import { findPlace } from './landmarks';
import { changeSettings, settingsOf } from './settings';
import { Sources } from './sources';
import { findTours } from './tours';
import { applyInsertions, previewInsertions } from './wiring/insertions';
import { planNewCall } from './wiring/new-call';
import { analyseWiring } from './wiring/wiring';

const handInFolder = 'hand-in';

export const courseworkFeature: Feature<typeof courseworkCalls> = (session) => {
  const { project } = session;
  const settings = (): CourseworkSettings => settingsOf(project).read();
  const chosen = (): ReturnType<typeof projectAssignment> =>
    projectAssignment(project.root, settings().assignment);

  const checks = new CheckService(session, () => ({
    assignment: chosen().assignment,
    studentName: settings().name?.trim() ?? '',
  }));
  const announceChange = (): void => {
    checks.noteChange();
    session.emit('coursework.sourcesChanged', null);
  };

  session.onFilesChanged((paths) => {
    if (paths.some((path) => !isBuildProduct(path) && path.split('/')[0] !== handInFolder)) announceChange();
  });

  /** A damaged assignment file is reported by its own view, and need not take the wiring down with it. */
  const wantedCalls = (): string[] => {
    try {
      return callsOf(chosen().assignment).map(({ name }) => name);
    } catch (error) {
      if (error instanceof UserError) return [];
      throw error;
    }
  };

  return {
    'coursework.assignment': async () => {
      const { assignment, builtIn } = chosen();
      const sources = await Sources.read(project.root);
      const parts = assignment.parts.map(({ id, title, points, task, hints }) => ({
        id,
        title,
        points,
        task,
        hints: hints.map(({ text, at }) => ({ text, place: findPlace(sources, at) })),
      }));
      return {
        title: assignment.title,
        builtIn,
        choices: builtInAssignments(),
        parts,
        studentName: settings().name ?? '',
      };
    },
    'coursework.tours': async () => findTours(await Sources.read(project.root)),
    'coursework.settings': () => ({ ...settings(), handInFolder: join(project.root, handInFolder) }),
    'coursework.configure': (change) => {
      changeSettings(project, change);
      if (change.name !== undefined || change.assignment !== undefined) announceChange();
    },
    'coursework.check': async () => void (await checks.check()),
    'coursework.cancelCheck': () => checks.cancel(),
    'coursework.checkState': () => checks.state(),
    'coursework.wiring': async ({ unsaved }) =>
      analyseWiring(project, await Sources.read(project.root, unsaved), wantedCalls()),
    'coursework.previewCall': async ({ prototype }) => {
      const sources = await Sources.read(project.root);
      return previewInsertions(sources, planNewCall(sources, prototype).insertions);
    },
    'coursework.addCall': async ({ prototype }) => {
      const { insertions, handler } = planNewCall(await Sources.read(project.root), prototype);
      applyInsertions(project.root, insertions);
      session.filesChanged(insertions.map(({ file }) => file));
      return handler;
    },
    'coursework.planHandIn': async () =>
      planOf(await compareWithOriginal(project, chosen().assignment, settings())),
    'coursework.handIn': async ({ folder }) => {
      const { assignment } = chosen();
      const { name = '', reasons = {} } = settings();
      const studentName = name.trim();
      if (!studentName) throw new UserError('Type your name. It goes on the cover page.');
      const comparison = await compareWithOriginal(project, assignment, settings());
      const check = await checks.check();
      if (!check) return null;
      const { writeHandIn } = await import('./hand-in/hand-in');
      return writeHandIn({
        folder: resolve(project.root, folder),
        studentName,
        assignment,
        comparison,
        check,
        reasons,
      });
    },
  };
};
