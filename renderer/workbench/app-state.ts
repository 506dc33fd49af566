import { create } from 'zustand';
import type { AppState } from '../../main/protocol/app';
import type { ProjectInfo } from '../../main/protocol/project';

export const useApp = create<AppState>(() => ({
  version: '',
  front: 'browser',
  platform: 'linux',
  recent: [],
  preferences: {},
  defaultParent: '',
  project: null,
}));

/** `ready` once the last state is restored and the window is drawn. */
export const useStart = create<{ ready: boolean; failure?: string }>(() => ({ ready: false }));

/** The open project. Opening another one loads the window afresh, so no store needs resetting. */
export function currentProject(): ProjectInfo {
  return present(useApp.getState().project);
}

export function useProject(): ProjectInfo {
  return present(useApp((state) => state.project));
}

function present(project: ProjectInfo | null): ProjectInfo {
  if (!project) throw new Error('No project is open. Open or create one first.');
  return project;
}
