import type { DebugState, SourceBreakpoint } from '../../main/protocol/debugger';
import { builtLine, currentLine } from './built-text';
import { isActive } from './debug-state';

/** The classes of a breakpoint's dot, and its tooltip. */
export function lookOf(
  { file, line, enabled, condition }: SourceBreakpoint,
  state: DebugState,
): { className: string; title: string } {
  const built = builtLine(file, line);
  const stopsAt = isActive(state)
    ? state.placed.find((each) => each.file === file && each.line === built)?.stopsAt
    : undefined;
  const notes = [
    enabled ? 'Breakpoint' : 'Breakpoint, turned off',
    condition && `Stops when ${condition}`,
    stopsAt === null &&
      'No code that is running comes from here. Is this file in the build, with debug information?',
    stopsAt &&
      stopsAt !== built &&
      `This line has no code, so it stops at line ${currentLine(file, stopsAt)}`,
  ];
  const classes = [
    'breakpoint-dot',
    !enabled && 'off',
    condition && 'conditional',
    stopsAt === null && 'unplaced',
  ];
  return { className: classes.filter(Boolean).join(' '), title: notes.filter(Boolean).join('\n') };
}
