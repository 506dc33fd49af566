import { join } from 'node:path';
import pLimit from 'p-limit';
import { UserError } from '../errors';
import { listSourceFiles, stateFolderName } from '../project/source-files';
import type { filesCalls } from '../protocol/files';
import type { Feature } from '../workbench/session';
import { Changes } from './changes';
import { Editing } from './editing';
import { ProjectFiles } from './project-files';
import { planReplacement, search } from './search';
import { asText } from './text-format';
import { createEntry, listFolder, moveEntry, requireChangeable, systemRootPath } from './tree';
import { UndoHistory } from './undo-history';
import { watchProject } from './watcher';
import { WindowState } from './window-state';

export const filesFeature: Feature<typeof filesCalls> = (session) => {
  const { root, stateFolder, cacheFolder, original } = session.project;
  const files = new ProjectFiles(root, join(cacheFolder, 'saving'));
  const history = new UndoHistory(files, join(stateFolder, 'undo'));
  const editing = new Editing(files, history);
  const changes = new Changes(files, original);
  const windowState = new WindowState(stateFolder, (message) => session.emit('app.problem', { message }));
  // Writes take turns, so that each one checks the disk as the one before left it.
  const inTurn = pLimit(1);
  const stateInTurn = pLimit(1);

  const announce = (paths: string[]): void => {
    const sources = paths.filter((path) => path !== '' && !path.startsWith(`${stateFolderName}/`));
    const others = paths.filter((path) => !sources.includes(path));
    if (sources.length > 0) session.filesChanged(sources);
    if (others.length > 0) session.emit('files.changed', { paths: others });
  };
  const change = <Result>(paths: string[], work: () => Promise<Result>): Promise<Result> =>
    inTurn(work).finally(() => announce(paths));

  const keep = (project: string, work: () => Promise<void>): Promise<void> => {
    if (project !== root) throw new UserError('Another window has opened another project.');
    return stateInTurn(work);
  };

  // Other features write files too.
  session.onFilesChanged((paths) => session.emit('files.changed', { paths }));
  session.onClose(watchProject(root, announce));
  for (const queue of [inTurn, stateInTurn]) session.onClose(() => queue(() => undefined));
  session.runInBackground(() => files.clearStaging());

  return {
    'files.list': ({ path }) => listFolder(root, path),
    'files.all': async () => {
      const installed = await listFolder(root, systemRootPath).catch(() => []);
      return [
        ...listSourceFiles(root),
        ...installed.map(({ path }) => path).filter((path) => path.endsWith('.conf')),
      ];
    },
    'files.read': ({ path }) => editing.open(path),
    'files.save': ({ overwrite, ...draft }) => change([draft.path], () => editing.save(draft, overwrite)),
    'files.makeWritable': ({ path }) => change([path], () => files.makeWritable(path)),
    'files.create': (entry) => change([entry.path], () => createEntry(root, entry)),
    'files.move': ({ from, to }) => change([from, to], () => moveEntry(root, from, to)),
    'files.delete': ({ path }) => {
      requireChangeable(path);
      return change([path], () => history.remove(`Delete ${path}`, path));
    },

    'files.search': ({ query, unsaved }) =>
      search(files, query, new Map(unsaved.map(({ path, text }) => [path, text]))),
    'files.replace': (replacement) =>
      inTurn(async () => {
        const plan = await planReplacement(files, replacement);
        if (plan.length === 0) return null;
        const step = await history.rewrite(
          `Replace “${replacement.query.text}” with “${replacement.text}”`,
          plan,
        );
        announce(plan.map(({ path }) => path));
        return { step, files: plan.length, matches: plan.reduce((sum, { matches }) => sum + matches, 0) };
      }),

    'files.changes': () => changes.list(),
    'files.original': ({ path }) => asText(original.files().get(path) ?? new Uint8Array())?.text ?? null,
    'files.revert': ({ path }) => {
      const bytes = original.files().get(path);
      const label = `Discard the changes to ${path}`;
      requireChangeable(path);
      return change([path], () =>
        bytes ? history.rewrite(label, [{ path, bytes: Buffer.from(bytes) }]) : history.remove(label, path),
      );
    },

    'files.undoSteps': () => history.steps(),
    'files.undo': async ({ id }) => {
      const { paths, copies } = await inTurn(() => history.undo(id));
      announce(paths);
      return { copies };
    },

    'files.windowState': () =>
      stateInTurn(() => ({ remembered: windowState.remembered(), drafts: windowState.drafts() })),
    'files.remember': ({ project, key, value }) => keep(project, () => windowState.remember(key, value)),
    'files.keepDraft': ({ project, ...draft }) => keep(project, () => windowState.keepDraft(draft)),
    'files.dropDraft': ({ project, path }) => keep(project, () => windowState.dropDraft(path)),
  };
};
