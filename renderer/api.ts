// All that a feature needs from the rest of the window. See "Adding to the window" in docs/editor.md.
export type {
  BarItem,
  Command,
  Contribution,
  PaletteItem,
  PaletteMode,
  TabKind,
  TreeAction,
  View,
} from './shell/contribution';

export { call, on, onReconnect } from './workbench/connection';
export { currentProject, useApp, useProject } from './workbench/app-state';
export { remember, remembered } from './workbench/remembered';
export { baseName, isWithin, joinPath, parentOf } from './workbench/paths';

export { keyHint, runCommand, withKeyHint } from './shell/commands';
export { askText, choose, showDialog, useSubmission } from './shell/dialogs';
export { focusView, showConsole, showPanel, showSideView } from './shell/layout';
export { attempt, messageOf, notify, reportError } from './shell/notifications';
export { fuzzyFilter, openPalette, pickFrom } from './palette/palette-state';
export { usePreferences, useTheme } from './theme/preferences';

export { onDocumentSave, saveAll } from './editor/disk';
export {
  documentText,
  onDocumentChange,
  onDocumentClose,
  onDocumentOpen,
  unsavedTexts,
  useCursor,
} from './editor/documents';
export { onFileMove, openFiles } from './editor/lifecycle';
export { codeHighlighter } from './editor/look';
export { activeEditor, focusEditor, offsetAt, openLocation, type Location } from './editor/navigation';
export { activeFile, onActiveFileChange, openTab, useActiveFile } from './editor/tabs';
export { offerUndo } from './files/undo';
export { setLiveProblems, setProblems, useProblems, type Problem } from './problems/problems';
export {
  buildAndRun,
  selectedConfig,
  selectedProgram,
  selectProgram,
  stopRun,
  useBuild,
  useMachine,
} from './run/run';

export { Button, IconButton } from './widgets/button';
export { ContextMenu, type MenuEntry } from './widgets/context-menu';
export { Dialog } from './widgets/dialog';
export { DiffView } from './widgets/diff-view';
export { Checkbox, Select, TextField } from './widgets/fields';
export { FileIcon } from './widgets/file-icon';
export { formatBytes, plural } from './widgets/format';
export { moveFocusByKey } from './widgets/roving-focus';
export { Section } from './widgets/section';
export { SourceLink } from './widgets/source-link';
export { Banner, EmptyState, Spinner, ToneIcon } from './widgets/states';
export { TreeList, type TreeRow } from './widgets/tree-list';
export { useFolding } from './widgets/use-folding';
export { isMac } from './shell/keys';
export { FileLabel, fileLabelText } from './widgets/file-label';
export { Terminal, TerminalView } from './widgets/terminal';
