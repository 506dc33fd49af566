// The guest's serial console.
import { useMachine } from '../run/run';
import { reportError } from '../shell/notifications';
import { Terminal } from '../widgets/terminal';
import { call, on, onReconnect } from '../workbench/connection';

const fullReset = '\x1bc';
const hideCursor = '\x1b[?25l';
const showCursor = '\x1b[?25h';
let terminal: Terminal | undefined;

export function consoleTerminal(): Terminal {
  terminal ??= new Terminal('Console input', { convertEol: true });
  return terminal;
}

export function consoleText(): string {
  const buffer = consoleTerminal().xterm.buffer.active;
  let text = '';
  for (let row = 0; row < buffer.length; row++) {
    const line = buffer.getLine(row);
    text +=
      (line?.isWrapped || row === 0 ? '' : '\n') +
      (line?.translateToString(!buffer.getLine(row + 1)?.isWrapped) ?? '');
  }
  return text.trimEnd();
}

export function followConsole(): void {
  const { xterm } = consoleTerminal();
  const isRunning = (): boolean => useMachine.getState().phase === 'running';
  const acknowledge = (): void => void call('console.shown').catch(reportError);
  const catchUp = async (): Promise<void> => {
    const { console: output, ...state } = await call('machine.state');
    useMachine.setState(state);
    xterm.write(fullReset + output + (isRunning() ? '' : hideCursor), acknowledge);
  };
  // The reset goes through the same queue as output, so none of the old run can follow it.
  on('console.cleared', () => xterm.write(fullReset + showCursor));
  // The workbench sends more only when this is drawn, so a flood never piles up here.
  on('console.output', ({ text }) => xterm.write(text, acknowledge));
  useMachine.subscribe(
    (now, before) => now.phase !== before.phase && xterm.write(isRunning() ? showCursor : hideCursor),
  );
  xterm.onData((text) => isRunning() && call('console.type', { text }).catch(reportError));
  catchUp().catch(reportError);
  onReconnect(() => void catchUp().catch(reportError));
}
