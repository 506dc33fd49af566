// Evaluates a Makefile, GNU or BSD, into variables and rules.
import { BuildFileError, quote } from '../diagnostics/diagnostic';
import { isMergeMarker, mergeMarkerFlag, mergeMarkerMessage } from '../diagnostics/merge-markers';
import { missingFile } from '../diagnostics/missing';
import { limits } from '../limits';
import { dirname, resolveIn } from '../tree/paths';
import type { Snapshot, SourceFile } from '../tree/snapshot';
import { bsdCondition, gnuCondition } from './conditions';
import { wordsOf } from './patterns';
import { Rules } from './rules';
import { findOutside, linesOf, parseAssignment, withoutComment, type Line } from './syntax';
import { Variables, type Dialect } from './variables';

const directives: Record<Dialect, RegExp> = {
  gnu: /^(ifn?eq|ifn?def|else|endif|[-s]?include|define|undefine|export|unexport|vpath)(?:\s+(?![\s]|[:+?]?=)|(?=\()|$)(.*)/s,
  bsd: /^\.\s*((?:el)?if(?:n?def|n?make)?|else|endif|[-sd]?include|for|undef|export|error|warning|info)\b\s*(.*)/s,
};

/** Lists of headers that `make depend` wrote on another machine. The toolchain finds its own. */
const dependencyFile = /(^|\/)(\.depend\w*|depend\w?\.mk|[^/]*\.d)$/;

/** `taking` while lines count, `waiting` until a branch is taken, and `done` after one was. */
type Branch = 'taking' | 'waiting' | 'done';

export class Makefile {
  readonly variables: Variables;
  readonly rules: Rules;
  private addToRecipe: ((line: Line) => void) | undefined;
  private linesRead = 0;
  private depth = 0;

  constructor(
    private readonly snapshot: Snapshot,
    folder: string,
    private readonly dialect: Dialect,
    /** Stand-ins for files that `configure` or `config` would have written, used where those are absent. */
    private readonly standIns: SourceFile[] = [],
  ) {
    this.variables = new Variables(snapshot, folder, dialect);
    this.rules = new Rules(this.variables);
  }

  /** Throws a BuildFileError where make would stop. Lesser trouble goes to `variables.diagnostics`. */
  read(file: SourceFile): void {
    this.variables.at(this.variables.place, () => this.evaluate(linesOf(file)));
    this.addToRecipe = undefined;
  }

  private evaluate(lines: Line[]): void {
    const { variables } = this;
    if (++this.depth > limits.includeDepth) {
      variables.fail(
        `Includes and loops go more than ${limits.includeDepth} deep. Does a file include itself?`,
      );
    }
    const branches: Branch[] = [];
    for (let index = 0; index < lines.length; index++) {
      const line = lines[index];
      variables.place = line.place;
      if (++this.linesRead > limits.lines)
        variables.fail(`This Makefile runs past ${limits.lines} lines. Simplify it.`);
      if (isMergeMarker(line.text)) throw new BuildFileError(line.place, mergeMarkerMessage, mergeMarkerFlag);
      const taking = (branches.at(-1) ?? 'taking') === 'taking';
      if (this.addToRecipe && this.isRecipe(line.text)) {
        if (taking) this.addToRecipe(line);
        continue;
      }
      const text = withoutComment(line.text);
      const [, keyword, rest] = directives[this.dialect].exec(text) ?? [];
      if (keyword && /^(if|el|endif)/.test(keyword)) this.branch(branches, keyword, rest);
      else if (keyword === 'for' || keyword === 'define') {
        const end = this.endOfBlock(lines, index, keyword);
        if (taking) this.block(keyword, rest, lines.slice(index + 1, end));
        index = end;
      } else if (taking && keyword) this.directive(keyword, rest);
      else if (taking && text) this.statement(text);
    }
    if (branches.length > 0) variables.fail('A condition in this file is never closed. Add its endif.');
    this.depth--;
  }

  /** Editors turn a recipe's tab into spaces, so an indented line counts too, unless it is something else. */
  private isRecipe(text: string): boolean {
    if (text.startsWith('\t')) return true;
    return (
      /^\s/.test(text) &&
      !directives[this.dialect].test(text.trim()) &&
      !/^\s+[\w.-]+\s*[+:?]?(=|:(\s|$))/.test(text)
    );
  }

  private branch(branches: Branch[], keyword: string, rest: string): void {
    const { variables } = this;
    const test = (kind: string, text: string): Branch => {
      const holds =
        this.dialect === 'gnu'
          ? gnuCondition(variables, kind, text)
          : bsdCondition(variables, kind, text, (name) => this.rules.get(name) !== undefined);
      return holds ? 'taking' : 'waiting';
    };
    if (keyword.startsWith('if')) {
      branches.push((branches.at(-1) ?? 'taking') === 'taking' ? test(keyword, rest) : 'done');
      return;
    }
    const last = branches.pop() ?? variables.fail(`This ${keyword} has no if before it. Remove it.`);
    if (keyword === 'endif') return;
    const chained = keyword === 'else' ? /^(if\w+)\s*(.*)/s.exec(rest)?.slice(1) : [keyword.slice(2), rest];
    branches.push(last !== 'waiting' ? 'done' : chained ? test(chained[0], chained[1]) : 'taking');
  }

  private endOfBlock(lines: Line[], start: number, keyword: 'for' | 'define'): number {
    const [open, close] =
      keyword === 'for' ? [/^\.\s*for\b/, /^\.\s*endfor\b/] : [/^\s*define\s/, /^\s*endef\b/];
    for (let index = start + 1, depth = 1; index < lines.length; index++) {
      if (open.test(lines[index].text)) depth++;
      else if (close.test(lines[index].text) && --depth === 0) return index;
    }
    return this.variables.fail(
      `This ${keyword} is never closed. Add ${keyword === 'for' ? '.endfor' : 'endef'}.`,
    );
  }

  private block(keyword: 'for' | 'define', head: string, body: Line[]): void {
    const { variables } = this;
    if (keyword === 'define') {
      const value = body.map(({ text }) => text).join('\n');
      variables.assign({ name: head.split(/[\s:=]/)[0], operator: '=', value });
      return;
    }
    const [, nameText, list] =
      /^([\w. \t]+?)\sin\b(.*)/s.exec(head) ?? variables.fail('Write this as .for NAME in WORDS.');
    const names = wordsOf(nameText);
    const words = wordsOf(variables.expand(list));
    for (let start = 0; start < words.length; start += names.length) {
      // A loop's variables are put into the text of its body, since rules and `=` expand later.
      const substitute = (reference: string, bracket = '', name = reference[1], end = ''): string => {
        const word = names.includes(name) ? (words[start + names.indexOf(name)] ?? '') : undefined;
        if (word === undefined) return reference;
        return variables.spend(end === ':' ? `$${bracket}:U${word.replace(/[:\\(){}]/g, '\\$&')}:` : word);
      };
      this.evaluate(
        body.map(({ text, place }) => ({
          text: variables.spend(text).replace(/\$(?:([({])([\w.]+)([:)}])|[\w$])/g, substitute),
          place,
        })),
      );
    }
  }

  private directive(keyword: string, rest: string): void {
    const { variables } = this;
    if (keyword.endsWith('include')) {
      const names = variables.expand(rest);
      for (const name of this.dialect === 'bsd' ? [names.replace(/^["<]|[">]$/g, '')] : wordsOf(names)) {
        this.include(name, keyword === 'include');
      }
    } else if (keyword.startsWith('undef')) variables.remove(variables.expand(rest));
    else if (keyword === 'error') variables.fail(variables.expand(rest));
    else if (keyword === 'warning') variables.warn(variables.expand(rest));
    else if (keyword === 'vpath') {
      variables.assign({ name: 'VPATH', operator: '+=', value: wordsOf(rest).slice(1).join(' ') });
    } else if (keyword === 'export' && parseAssignment(rest)) this.statement(rest);
  }

  private include(name: string, required: boolean): void {
    if (dependencyFile.test(name)) return;
    const { variables, snapshot } = this;
    const folders =
      this.dialect === 'bsd' ? [variables.folder, dirname(variables.place.file)] : [variables.folder];
    const paths = folders.map((folder) => resolveIn(folder, name));
    for (const path of paths) {
      const file = snapshot.read(path) ?? this.standIns.find((standIn) => standIn.path === path);
      if (file) return this.read(file);
    }
    if (!required) return;
    const { message, flag, ...place } = missingFile(snapshot, paths[0], variables.place);
    throw new BuildFileError(place, message, flag);
  }

  private statement(text: string): void {
    const { variables } = this;
    this.addToRecipe = undefined;
    const assignment = parseAssignment(text);
    if (assignment) return variables.assign(assignment);
    const colon = findOutside(text, ':');
    if (colon < 0) {
      if (variables.expand(text).trim()) variables.warn(`${quote(text)} is not understood, and is left out.`);
      return;
    }
    const targets = wordsOf(variables.expand(text.slice(0, colon)));
    const rest = text.slice(colon + 1).replace(/^:/, '');
    const semicolon = findOutside(rest, ';');
    const right = semicolon < 0 ? rest : rest.slice(0, semicolon);
    const own = parseAssignment(right);
    if (own) return this.rules.addAssignment(targets, own);
    const [first, second] = variables.expand(right).split(':');
    if (targets[0]?.startsWith('.PATH'))
      return variables.assign({ name: 'VPATH', operator: '+=', value: first });
    const prerequisites = wordsOf(second ?? first).filter((name) => name !== '|' && name !== '.WAIT');
    this.addToRecipe = this.rules.add(
      targets,
      prerequisites,
      second === undefined ? undefined : first.trim(),
    );
    const inline = semicolon < 0 ? '' : rest.slice(semicolon + 1).trim();
    if (inline) this.addToRecipe({ text: inline, place: variables.place });
  }
}
