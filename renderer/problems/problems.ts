// Errors and warnings from every source, for the Problems panel and the editor's underlines.
import { create } from 'zustand';
import type { Diagnostic } from '../../main/protocol/build';

/** A diagnostic's `fixIts` are offered as one quick fix. `actions` are offered beside it. */
export interface Problem extends Diagnostic {
  actions?: { title: string; run(): unknown }[];
}

interface Problems {
  /** By source, then by file. */
  sources: Record<string, Record<string, Problem[] | undefined>>;
  /** What is shown, by file. A problem that belongs to no file is under the empty path. */
  byFile: Map<string, Problem[]>;
}

export const buildSource = 'build';

export const useProblems = create<Problems>(() => ({ sources: {}, byFile: new Map() }));

/** Sources that compile a file's unsaved text, and so know better than the last build. */
const liveSources = new Set<string>();
const severityOrder = { error: 0, warning: 1, note: 2 };

/** Checking one file cannot find what only the linker or the build plan can. */
const outlivesLiveCheck = (problem: Problem): boolean => problem.symbol !== undefined;

function merge(sources: Problems['sources']): Map<string, Problem[]> {
  const byFile = new Map<string, Problem[]>();
  const seen = new Set<string>();
  for (const [source, files] of Object.entries(sources)) {
    for (const [file, problems = []] of Object.entries(files)) {
      const superseded = source === buildSource && [...liveSources].some((live) => sources[live]?.[file]);
      for (const problem of superseded ? problems.filter(outlivesLiveCheck) : problems) {
        const key = JSON.stringify([file, problem.line, problem.column, problem.message]);
        if (seen.has(key)) continue;
        seen.add(key);
        const list = byFile.get(file) ?? [];
        list.push(problem);
        byFile.set(file, list);
      }
    }
  }
  const rank = (problem: Problem): number =>
    severityOrder[problem.severity] * 2 + (problem.prominent ? 0 : 1);
  for (const problems of byFile.values()) problems.sort((a, b) => rank(a) - rank(b) || a.line - b.line);
  return new Map([...byFile].sort(([, a], [, b]) => rank(a[0]) - rank(b[0])));
}

function store(source: string, files: Problems['sources'][string]): void {
  const sources = { ...useProblems.getState().sources, [source]: files };
  useProblems.setState({ sources, byFile: merge(sources) });
}

/** Replaces all that a source has reported. */
export function setProblems(source: string, problems: Problem[]): void {
  const files: Record<string, Problem[]> = Object.create(null);
  for (const problem of problems) (files[problem.file] ??= []).push(problem);
  store(source, files);
}

/**
 * Replaces what a live check found in one file. Even an empty list hides the last build's compiler messages
 * for that file. Null withdraws the result, as when the file is closed.
 */
export function setLiveProblems(source: string, file: string, problems: Problem[] | null): void {
  liveSources.add(source);
  store(source, { ...useProblems.getState().sources[source], [file]: problems ?? undefined });
}

export function countProblems({ byFile }: Problems, severity: Problem['severity']): number {
  return [...byFile.values()].flat().filter((problem) => problem.severity === severity).length;
}
