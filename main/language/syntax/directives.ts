// Preprocessor lines, read from masked code.
import type { Span } from './masking';

export interface Directive extends Span {
  /** `include`, `if`, `define`, ... */
  keyword: string;
  /** What follows the keyword, with continued lines. */
  rest: string;
  restFrom: number;
}

/** One arm of an `#if`: the lines between its directive and the next one of the same group. */
export interface Branch extends Span {
  opening: Directive;
  /** For an `#elif` or `#else`: the arm before it. */
  previous?: Branch;
}

export function readDirectives(code: string): Directive[] {
  return Array.from(code.matchAll(/^([ \t]*#[ \t]*(\w*)[ \t]*)((?:\\\n|[^\n])*)/gm), (match) => ({
    keyword: match[2],
    rest: match[3].trimEnd(),
    restFrom: match.index + match[1].length,
    from: match.index,
    to: match.index + match[0].length,
  }));
}

/** The arms in the order in which they open. One that is never closed is left out. */
export function readBranches(directives: Directive[]): Branch[] {
  const branches: Branch[] = [];
  const open: Pick<Branch, 'opening' | 'previous'>[] = [];
  for (const directive of directives) {
    const { keyword } = directive;
    const arm = /^(elif|else$|endif$)/.test(keyword) ? open.pop() : undefined;
    const previous = arm && { ...arm, from: arm.opening.to + 1, to: directive.from };
    if (previous) branches.push(previous);
    if (/^if(n?def)?$/.test(keyword) || (previous && keyword !== 'endif'))
      open.push({ opening: directive, previous });
  }
  return branches.sort((a, b) => a.from - b.from);
}
