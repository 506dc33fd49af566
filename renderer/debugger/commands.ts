import type { Move } from '../../main/protocol/debugger';
import { activeEditor, askText, call, showSideView, useMachine, type Command } from '../api';
import { addWatchpoint, goToLastWrite, move, startDebugging, stopDebugging } from './actions';
import { builtLine } from './built-text';
import { isActive, isStopped, useDebug } from './debug-state';
import { expressionAt } from './expressions';
import { addWatch, editCondition, setBreakpoints, toggleBreakpoint } from './setup';
import { machineViews, showMachineView } from './machine/machine-state';

export const moveTitles: Record<Move, string> = {
  continue: 'Continue',
  over: 'Step Over',
  into: 'Step Into',
  out: 'Step Out',
  instruction: 'Step One Instruction',
  reverse: 'Continue Backwards',
  backOver: 'Step Back',
  backInto: 'Step Back Into',
  backOut: 'Step Back Out',
  backInstruction: 'Step Back One Instruction',
};

/** VS Code's keys. With Alt they go backwards. */
const moveKeys: Record<Move, string> = {
  continue: 'F5',
  over: 'F10',
  into: 'F11',
  out: 'Shift+F11',
  instruction: 'Mod+F11',
  reverse: 'Alt+F5',
  backOver: 'Alt+F10',
  backInto: 'Alt+F11',
  backOut: 'Alt+Shift+F11',
  backInstruction: 'Mod+Shift+F11',
};

const inRunMenu = (group: number): Command['menu'] => ({ name: 'Run', group });
export const takesBreakpoints = (path: string): boolean => /\.[chS]$/.test(path);
const isInSource = (): boolean => takesBreakpoints(activeEditor()?.path ?? '');
const canPause = (): boolean => !['off', 'stopped'].includes(useDebug.getState().phase);

function withCursorLine<Result>(act: (file: string, line: number) => Result): Result | undefined {
  const editor = activeEditor();
  return editor
    ? act(editor.path, editor.view.state.doc.lineAt(editor.view.state.selection.main.head).number)
    : undefined;
}

function expressionAtCursor(): string {
  const state = activeEditor()?.view.state;
  if (!state) return '';
  const { from, to, head } = state.selection.main;
  const line = state.doc.lineAt(head);
  return from < to ? state.sliceDoc(from, to) : (expressionAt(line.text, head - line.from)?.text ?? '');
}

function askExpression(
  title: string,
  action: string,
  submit: (expression: string) => unknown,
  initial = expressionAtCursor(),
): Promise<unknown> {
  return askText({ title, action, submit, initial, label: 'C expression', placeholder: 'curthread->t_name' });
}

export const askForWatch = (submit = addWatch, initial?: string): Promise<unknown> =>
  askExpression('Watch an Expression', 'Watch', submit, initial);

const commands: Command[] = [
  {
    id: 'debug.start',
    title: 'Start Debugging',
    keys: ['F5'],
    menu: inRunMenu(20),
    enabled: () => !isActive(),
    run: startDebugging,
  },
  {
    id: 'debug.pause',
    title: 'Pause',
    keys: ['F6'],
    menu: inRunMenu(20),
    enabled: () => isActive() && canPause(),
    run: () => call('debugger.pause'),
  },
  {
    id: 'debug.enter',
    title: 'Debug This Run',
    menu: inRunMenu(20),
    enabled: () => useDebug.getState().phase === 'recorded' && useMachine.getState().phase !== 'building',
    run: () => call('debugger.pause'),
  },
  {
    id: 'debug.restart',
    title: 'Restart Debugging',
    keys: ['Mod+Shift+F5'],
    menu: inRunMenu(20),
    enabled: isActive,
    run: startDebugging,
  },
  {
    id: 'debug.stop',
    title: 'Stop Debugging',
    keys: ['Shift+F5'],
    menu: inRunMenu(20),
    enabled: isActive,
    run: stopDebugging,
  },
  ...(Object.keys(moveTitles) as Move[]).map((kind) => ({
    id: `debug.${kind}`,
    title: moveTitles[kind],
    keys: [moveKeys[kind]],
    menu: /instruction|back(Into|Out)/i.test(kind) ? undefined : inRunMenu(30),
    enabled: isStopped,
    run: () => move(kind),
  })),
  {
    id: 'debug.toggleBreakpoint',
    title: 'Toggle Breakpoint',
    keys: ['F9'],
    menu: inRunMenu(40),
    enabled: isInSource,
    run: () => withCursorLine(toggleBreakpoint),
  },
  {
    id: 'debug.condition',
    title: 'Conditional Breakpoint…',
    menu: inRunMenu(40),
    enabled: isInSource,
    run: () => withCursorLine(editCondition),
  },
  { id: 'debug.removeBreakpoints', title: 'Remove All Breakpoints', run: () => setBreakpoints([]) },
  {
    id: 'debug.runToCursor',
    title: 'Run to Cursor',
    keys: ['Mod+F10'],
    inEditorMenu: true,
    enabled: () => isStopped() && isInSource(),
    run: () =>
      withCursorLine((file, line) => call('debugger.runToLine', { file, line: builtLine(file, line) })),
  },
  {
    id: 'debug.lastWrite',
    title: 'Go Back to Last Write',
    keys: ['Alt+F9'],
    inEditorMenu: true,
    enabled: isStopped,
    run: () =>
      expressionAtCursor()
        ? goToLastWrite(expressionAtCursor())
        : askExpression('Go Back to Last Write', 'Go Back', goToLastWrite),
  },
  {
    id: 'debug.addWatchpoint',
    title: 'Break on Write…',
    enabled: isStopped,
    run: () => askExpression('Break on Write', 'Set', (expression) => addWatchpoint(expression, 'write')),
  },
  { id: 'debug.addWatch', title: 'Add Watch…', run: () => (showSideView('debug'), askForWatch()) },
  ...machineViews.map((view) => ({
    id: `debug.show${view}`,
    title: `Show ${view}`,
    enabled: isActive,
    run: () => showMachineView(view),
  })),
];

export const debugCommands = commands.map((command): Command => ({ category: 'Debug', ...command }));
