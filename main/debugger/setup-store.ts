import { join } from 'node:path';
import { z } from 'zod';
import { Sources } from '../inspect/sources';
import type { Project } from '../project/project';
import { StoredJson } from '../project/stored-json';
import { sourceBreakpoint, type DebugSetup, type SourceBreakpoint } from '../protocol/debugger';

const version = 1;
const stored = z.object({
  breakpoints: z.array(sourceBreakpoint).default([]),
  watches: z.array(z.string()).default([]),
});

/** Moves a breakpoint to the nearest line that says what its own did. It stays if there is none. */
export function reanchor(breakpoint: SourceBreakpoint, source: string | undefined): SourceBreakpoint {
  const { line, text } = breakpoint;
  if (!text || source === undefined) return breakpoint;
  const same = source.split('\n').flatMap((each, index) => (each.trim() === text ? index + 1 : []));
  const [nearest = line] = same.sort((a, b) => Math.abs(a - line) - Math.abs(b - line));
  return { ...breakpoint, line: nearest };
}

/** A project's breakpoints and watches, in `.ide161/debug.json`. */
export class SetupStore {
  private readonly file: StoredJson<DebugSetup>;

  constructor(private readonly project: Project) {
    this.file = new StoredJson(join(project.stateFolder, 'debug.json'), version, stored);
  }

  /** With lines as they are on disk now. */
  read(): DebugSetup {
    const { breakpoints, watches } = this.file.read();
    const sources = new Sources(this.project.root);
    return { breakpoints: breakpoints.map((each) => reanchor(each, sources.text(each.file))), watches };
  }

  setBreakpoints(breakpoints: SourceBreakpoint[]): void {
    this.file.update(() => ({ breakpoints: breakpoints.map(({ builtLine, ...kept }) => kept) }));
  }

  setWatches(watches: string[]): void {
    this.file.update(() => ({ watches }));
  }
}
