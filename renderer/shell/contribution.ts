// What a feature adds to the window. Each `renderer/<feature>/contribution.ts(x)` has one as its default export.
import type { Extension } from '@codemirror/state';
import type { LucideIcon } from 'lucide-react';
import type { ComponentType } from 'react';
import type { FileEntry } from '../../main/protocol/files';

export const menuNames = ['File', 'Edit', 'View', 'Go', 'Run', 'Help'] as const;

export interface Command {
  /** Such as `debug.stepOver`. */
  id: string;
  title: string;
  /** Shown before the title in the palette. The menu's name stands in for it. */
  category?: string;
  /** Such as `Mod+Shift+P` or `F10`, where Mod is Ctrl, or Cmd on a Mac. The first one is shown. */
  keys?: string[];
  /** Replaces `keys` on a Mac. */
  macKeys?: string[];
  /** The keys work only while the editor has the focus. */
  editorOnly?: boolean;
  /** The keys are only shown, because the editor handles them itself. */
  keysShownOnly?: boolean;
  /** Groups are in rising order, with a line between them. */
  menu?: { name: (typeof menuNames)[number]; group: number };
  /** Also offered in the editor's context menu. */
  inEditorMenu?: boolean;
  /** Also offered on the welcome screen. */
  withoutProject?: boolean;
  /** Of commands that share a key, the first that is enabled runs. */
  enabled?(): boolean;
  /** What it throws or rejects with is shown as a notification. */
  run(): unknown;
}

/** A side view or a bottom panel. It is mounted when first shown, and stays mounted while hidden. */
export interface View {
  id: string;
  title: string;
  /** Side views: Files 10, Search 20, Changes 30. Panels: Problems 10, Build 20. */
  order: number;
  /** Side views need one. */
  icon?: LucideIcon;
  /** For its "Show" command, which is added by itself. */
  keys?: string[];
  macKeys?: string[];
  component: ComponentType<{ visible: boolean }>;
  /** Icon buttons for its header. */
  actions?: ComponentType;
  /** A hook that gives the number on its tab. Zero shows nothing. */
  useBadge?(): number;
  /** A hook that says whether it has a tab at all, such as only while debugging. */
  useAvailable?(): boolean;
}

export interface BarItem {
  /** Toolbar: Build & Run 10, Build 20, Stop 40, pickers 50. In the status bar, 100 and up is on the right. */
  order: number;
  component: ComponentType;
}

/** Draws the editor-area tabs that `openTab` opens with this kind. */
export interface TabKind {
  kind: string;
  icon: LucideIcon;
  /** While it is in front, a console beside the editor makes way for it. */
  wide?: boolean;
  component: ComponentType<{ argument: string }>;
}

export interface TreeAction {
  title: string;
  /** The project's own folder has the empty path. */
  when?(entry: FileEntry): boolean;
  run(entry: FileEntry): unknown;
}

export interface PaletteItem {
  label: string;
  /** Muted, after the label. */
  detail?: string;
  /** At the right edge. */
  hint?: string;
  icon?: LucideIcon;
  /** Shows this file's icon in place of `icon`. */
  file?: string;
  /** The letters of the label that the query matched. `fuzzyFilter` sets it. */
  marked?: readonly number[];
  run(): unknown;
}

/** What the palette lists when its text begins with `prefix`. */
export interface PaletteMode {
  prefix: string;
  placeholder: string;
  /** Shown when there are no items. */
  empty: string;
  /** Called for each change of the text. Pass a full list through `fuzzyFilter`. */
  items(query: string): PaletteItem[] | Promise<PaletteItem[]>;
}

export interface Contribution {
  commands?: Command[];
  sideViews?: View[];
  panels?: View[];
  toolbar?: BarItem[];
  statusBar?: BarItem[];
  /** Drawn with the console. Each gives null while it has nothing to say. */
  consoleBanners?: ComponentType[];
  /** Sections below the tree in the Files view. */
  fileSections?: ComponentType[];
  tabKinds?: TabKind[];
  treeActions?: TreeAction[];
  paletteModes?: PaletteMode[];
  /**
   * Called once for each file that is opened. One EditorView shows all files in turn, so state fields last
   * while the file is open, and view plugins only while it is in front.
   */
  editorExtension?(path: string): Extension;
  /** Called once when a project is open, before its tabs are restored and the window is drawn. */
  activate?(): void;
}
