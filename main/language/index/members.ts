// Which struct the expression before a `.` or `->` has. It reads backwards through the text,
// so it works on a half-typed line and in a macro, where there is no syntax tree to ask.
import type { BaseType, Declaration } from '../syntax/declaration';
import { lookUp, type Place } from './names';
import type { SourceIndex } from './source-index';

/** Bounds the work on macros and typedefs that lead in a circle. */
const maxSteps = 200;

export const isWordCharacter = (character: string | undefined): boolean => /^\w/.test(character ?? '');

export function skipSpaceBack(code: string, end: number): number {
  while (end > 0 && /[\s\\]/.test(code[end - 1])) end--;
  return end;
}

export function wordStart(code: string, end: number): number {
  while (isWordCharacter(code[end - 1])) end--;
  return end;
}

/** Where the `.` or `->` before an offset starts, if there is one. */
export function accessorBefore(code: string, offset: number): number | undefined {
  const end = skipSpaceBack(code, offset);
  if (code[end - 1] === '.' && code[end - 2] !== '.') return end - 1;
  return end >= 2 && code.startsWith('->', end - 2) ? end - 2 : undefined;
}

/** The innermost bracket that is open just before an offset, or -1. */
function opener(code: string, offset: number): number {
  for (let at = offset - 1, depth = 1; at >= 0; at--) {
    if (')]}'.includes(code[at])) depth++;
    else if ('([{'.includes(code[at]) && --depth === 0) return at;
  }
  return -1;
}

const castAtStart = /^[\s\\*(]*\(\s*(?:(?:const|volatile)\s+)*(?:(struct|union)\s+)?(\w+)\s*\*[\s*]*\)/;
const notCallable = new Set(['return', 'else', 'do', 'case', 'sizeof']);

class MemberFinder {
  private steps = 0;

  constructor(
    private readonly index: SourceIndex,
    /** Names are looked up from here, even those in a macro or a typedef elsewhere. */
    private readonly place: Place,
  ) {}

  /** The members on offer after the accessor that starts at `at`. */
  after(code: string, at: number): Declaration[] {
    const end = skipSpaceBack(code, at);
    const isDesignator = code[at] === '.' && (code[end - 1] === '{' || code[end - 1] === ',');
    return this.withAliases(isDesignator ? this.ofInitializer(code, at) : this.ofExpression(code, end));
  }

  /** Of the braces around `inside`: what they set is before them, as a variable, a member or a cast. */
  private ofInitializer(code: string, inside: number): Declaration[] {
    const open = opener(code, inside);
    if (open < 0 || ++this.steps > maxSteps) return [];
    const end = skipSpaceBack(code, open);
    if (code[end - 1] === '=') return this.ofExpression(code, end - 1);
    if (code[end - 1] !== ')') return this.ofInitializer(code, open);
    const [, tag, name] =
      /(?:(struct|union)\s+)?(\w+)\s*$/.exec(code.slice(opener(code, end - 1) + 1, end - 1)) ?? [];
    return name ? this.ofType(tag ? { tag: name } : { typedef: name }) : [];
  }

  /** `#define iov_kbase iov_un.un_kbase` beside a struct reads as one more member. */
  private withAliases(members: Declaration[]): Declaration[] {
    const file = this.index.files.get(members[0]?.path);
    if (!file) return members;
    const aliases = file.declarations.filter(({ bodyFrom, to }) => {
      const first = bodyFrom && /^\s*(\w+)\.[\w.]+$/.exec(file.code.slice(bodyFrom, to))?.[1];
      return members.some(({ name }) => name === first);
    });
    return [...members, ...aliases];
  }

  private ofExpression(code: string, before: number): Declaration[] {
    if (++this.steps > maxSteps) return [];
    const end = skipSpaceBack(code, before);
    const last = code[end - 1];
    if (last === ']') return this.ofExpression(code, opener(code, end - 1));
    if (last === ')') return this.ofParentheses(code, opener(code, end - 1), end - 1);
    if (/^(\+\+|--)$/.test(code.slice(end - 2, end))) return this.ofExpression(code, end - 2);
    const start = wordStart(code, end);
    const name = code.slice(start, end);
    const accessor = accessorBefore(code, start);
    if (accessor === undefined) return this.ofFirst(lookUp(this.index, this.place, name, 'ordinary'));
    return this.ofFirst(this.after(code, accessor).filter((member) => member.name === name));
  }

  private ofParentheses(code: string, open: number, close: number): Declaration[] {
    if (open < 0) return [];
    const calleeEnd = skipSpaceBack(code, open);
    const callee = code.slice(wordStart(code, calleeEnd), calleeEnd);
    if (callee && !notCallable.has(callee)) return this.ofExpression(code, calleeEnd);
    return this.ofWhole(code.slice(open + 1, close));
  }

  /** Of a complete expression: in parentheses, or the replacement text of a macro. */
  private ofWhole(expression: string): Declaration[] {
    const cast = castAtStart.exec(expression);
    const isCastOfWhole = cast && !/\)\s*(->|\.)[\w\s.>-]*$/.test(expression);
    if (isCastOfWhole) return this.ofType(cast[1] ? { tag: cast[2] } : { typedef: cast[2] });
    // In `table + i` the pointer comes first.
    return this.ofExpression(
      expression,
      /\s*[+-]\s*\w+\s*$/.exec(expression.replaceAll('->', '..'))?.index ?? expression.length,
    );
  }

  private ofFirst(declarations: Declaration[]): Declaration[] {
    for (const { members, type, path, bodyFrom, to } of declarations) {
      const body = bodyFrom === undefined ? undefined : this.index.files.get(path)?.code.slice(bodyFrom, to);
      const found = members ?? (body === undefined ? this.ofType(type) : this.ofWhole(body));
      if (found.length > 0) return found;
    }
    return [];
  }

  private ofType(type: BaseType | undefined): Declaration[] {
    if (!type || ++this.steps > maxSteps) return [];
    if ('members' in type) return type.members;
    if ('tag' in type) return this.ofFirst(lookUp(this.index, this.place, type.tag, 'tag'));
    return this.ofFirst(lookUp(this.index, this.place, type.typedef, 'ordinary'));
  }
}

/** `place` is at the start of a `.` or `->`. The answer is empty when the type is not known. */
export function membersAfter(index: SourceIndex, place: Place): Declaration[] {
  return new MemberFinder(index, place).after(place.file.code, place.offset);
}
