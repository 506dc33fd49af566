// Calls that need no open project.
import { z } from 'zod';
import { call } from './define';
import type { ProjectInfo } from './project';

export interface RecentProject {
  name: string;
  folder: string;
}

export interface AppState {
  version: string;
  front: 'desktop' | 'browser';
  platform: 'windows' | 'macos' | 'linux';
  recent: RecentProject[];
  /** The window's own choices, such as theme and font size. They hold for every project. */
  preferences: Record<string, unknown>;
  /** Where a new project goes unless the user says otherwise. */
  defaultParent: string;
  project: ProjectInfo | null;
}

export interface FolderListing {
  folder: string;
  parent: string | null;
  entries: { name: string; path: string; kind: 'folder' | 'archive' }[];
}

const menuItem = z.union([
  z.object({
    label: z.string(),
    /** Sent back in the `app.command` event. */
    command: z.string(),
    /** In Electron's spelling, such as `CmdOrCtrl+Shift+P`. It is only shown: the window handles its keys. */
    accelerator: z.string().optional(),
    enabled: z.boolean().optional(),
  }),
  z.literal('separator'),
]);
const menus = z.array(z.object({ label: z.string(), items: z.array(menuItem) }));
export type MenuModel = z.infer<typeof menus>;

const projectOrigin = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('example') }),
  z.object({ kind: z.literal('starter') }),
  z.object({ kind: z.literal('archive'), file: z.string().min(1) }),
]);
export type ProjectOrigin = z.infer<typeof projectOrigin>;

export const appCalls = {
  'app.state': call(z.void()).returns<AppState>(),
  'app.setPreference': call(z.object({ key: z.string().max(100), value: z.json() })).returns(),
  /** Names of folders and archives, for the browser's picker. With no folder, the home folder. */
  'app.browse': call(z.object({ folder: z.string().optional() })).returns<FolderListing>(),
  /** The system's own picker, on the desktop only. Null when cancelled. */
  'app.pick': call(z.object({ kind: z.enum(['folder', 'archive']) })).returns<string | null>(),
  /** The desktop adds clipboard, window and quit items by itself. */
  'app.setMenu': call(menus).returns(),
  'app.newProject': call(
    z.object({ parent: z.string().min(1), name: z.string(), origin: projectOrigin }),
  ).returns<ProjectInfo>(),
  'app.openProject': call(z.object({ folder: z.string().min(1) })).returns<ProjectInfo>(),
  'app.closeProject': call(z.void()).returns(),
  'app.forgetProject': call(z.object({ folder: z.string() })).returns<RecentProject[]>(),
};

export interface AppEvents {
  /** A native menu item was chosen. */
  'app.command': { command: string };
  /** Something failed that no call is waiting for. */
  'app.problem': { message: string };
}
