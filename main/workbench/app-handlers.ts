import { join } from 'node:path';
import { version } from '../../package.json';
import { UserError } from '../errors';
import { createProject } from '../project/create';
import { fileNameProblem } from '../project/file-names';
import type { appCalls, AppState, MenuModel } from '../protocol/app';
import type { Handlers } from '../protocol/define';
import { browse, defaultParentFolder, typedPath } from './browse';
import type { Workbench } from './workbench';

/** What only the desktop front can do. */
export interface Desktop {
  pick(kind: 'folder' | 'archive'): Promise<string | null>;
  setMenu(menus: MenuModel): void;
}

const platforms: Partial<Record<NodeJS.Platform, AppState['platform']>> = {
  win32: 'windows',
  darwin: 'macos',
};

export function appHandlers(workbench: Workbench, desktop?: Desktop): Handlers<typeof appCalls> {
  const settings = workbench.userSettings;
  return {
    'app.state': async () => ({
      version,
      front: desktop ? 'desktop' : 'browser',
      platform: platforms[process.platform] ?? 'linux',
      recent: settings.recent,
      preferences: settings.preferences,
      defaultParent: defaultParentFolder(),
      project: (await workbench.session?.refresh()) ?? null,
    }),
    'app.setPreference': ({ key, value }) => settings.setPreference(key, value),
    'app.browse': ({ folder }) => browse(folder),
    'app.pick': ({ kind }) => {
      if (!desktop) throw new UserError("The system's picker is only in the desktop app. Type the path.");
      return desktop.pick(kind);
    },
    'app.setMenu': (menus) => desktop?.setMenu(menus),
    'app.newProject': async ({ parent, name, origin }) => {
      const problem = fileNameProblem(name);
      if (problem) throw new UserError(problem);
      const source = origin.kind === 'archive' ? { ...origin, file: typedPath(origin.file) } : origin;
      return workbench.openProject(await createProject(join(typedPath(parent), name), source));
    },
    'app.openProject': ({ folder }) => workbench.openProject(typedPath(folder)),
    'app.closeProject': () => workbench.closeProject(),
    'app.forgetProject': ({ folder }) => {
      settings.forget(folder);
      return settings.recent;
    },
  };
}
