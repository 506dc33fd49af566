// A declaration and its comment, as text to show.
import type { Declaration } from '../syntax/declaration';
import { blankSpans, type Span } from '../syntax/masking';
import type { SourceFile } from '../syntax/source-file';

const maxLines = 24;
const maxSummary = 120;

function clip(lines: string[]): string {
  return (lines.length > maxLines ? [...lines.slice(0, maxLines), '…'] : lines).join('\n');
}

/** The source of a declaration without its comments or a long initializer. */
export function declarationText(file: SourceFile, { from, to, kind, expansion }: Declaration): string {
  if (expansion) return expansion;
  const comments = file.comments
    .filter((comment) => comment.from >= from && comment.to <= to)
    .map((comment) => ({ from: comment.from - from, to: comment.to - from }));
  const text = blankSpans(file.text.slice(from, to), comments).replace(/;$/, '');
  if (kind === 'function' || kind === 'parameter')
    return text
      .replace(/\s+/g, ' ')
      .replace(/(\w \*+) /, '$1')
      .trim();
  const lines = (kind === 'variable' ? text.replace(/=\s*\{[^]*/, '= {…}') : text).split('\n');
  return clip(lines.map((line) => line.replace(/(?<=\S)\s+/g, ' ').trimEnd()).filter(Boolean));
}

/** One line, for a list. */
export function summary(file: SourceFile, { from, to, expansion }: Declaration): string {
  if (expansion) return expansion.split('{')[0].slice(0, maxSummary);
  const head = file.code.slice(from, Math.min(to, from + 4 * maxSummary)).split(/[{;]|= *["{]/)[0];
  const hasLiteral = /["']/.test(head);
  return (hasLiteral ? file.text.slice(from, from + head.length) : head)
    .replace(/[\s\\]+/g, ' ')
    .trim()
    .slice(0, maxSummary);
}

function commentLines(file: SourceFile, { from, to }: Span): string[] {
  const lines = file.text
    .slice(from, to)
    .replace(/^\/\*+|\*+\/$/g, '')
    .split('\n')
    .map((line) => line.replace(/^\s*(\*+|\/\/+)/, '').trimEnd());
  const indent = Math.min(...lines.filter(Boolean).map((line) => line.search(/\S/)));
  return lines.map((line) => line.slice(indent));
}

/** In a comment that covers a group of functions, the entry that starts with this name. */
function entryFor(name: string, lines: string[]): string[] | undefined {
  const start = lines.findIndex((line) => new RegExp(`^\\s*${name}(\\(\\))?\\s*(-|:)\\s`).test(line));
  if (start < 0) return undefined;
  const indent = lines[start].search(/\S/);
  const length = lines.slice(start + 1).findIndex((line) => line.search(/\S/) <= indent);
  return lines.slice(start, length < 0 ? undefined : start + 1 + length).map((line) => line.trim());
}

const startsItsLine = (file: SourceFile, { from }: Span): boolean =>
  file.code.slice(file.code.lastIndexOf('\n', from) + 1, from).trim() === '';

function commentAbove(file: SourceFile, declaration: Declaration): Span | undefined {
  const { comments, text, code } = file;
  let at = comments.findLastIndex(({ to }) => to <= declaration.from);
  if (at < 0 || !startsItsLine(file, comments[at])) return undefined;
  const { to } = comments[at];
  // What may lie between: one empty line, and annotations such as `__DEAD` or `typedef`.
  if (!/^[ \t]*\n?([ \t]*\n)?(\s*(typedef|[A-Z_]+))?\s*$/.test(code.slice(to, declaration.from)))
    return undefined;
  const joinsPrevious = (): boolean =>
    at > 0 &&
    /^\n[ \t]*$/.test(text.slice(comments[at - 1].to, comments[at].from)) &&
    startsItsLine(file, comments[at - 1]);
  while (text.startsWith('//', comments[at].from) && joinsPrevious()) at--;
  return { from: comments[at].from, to };
}

/** The comment after it on its line, or above it, or its entry in a comment further up. */
export function commentFor(file: SourceFile, declaration: Declaration): string | undefined {
  const { name, kind, to } = declaration;
  if (kind === 'parameter') return undefined;
  const next = file.comments.find(({ from }) => from >= to);
  const beside = next && /^[ \t,;]*$/.test(file.code.slice(to, next.from)) ? next : undefined;
  const own = beside ?? commentAbove(file, declaration);
  const inGroup = (): string[] | undefined =>
    file.comments
      .filter(({ from, to }) => to <= declaration.from && file.text.slice(from, to).includes(name))
      .map((comment) => entryFor(name, commentLines(file, comment)))
      .findLast(Boolean);
  const isGrouped = !beside && !declaration.isDefinition;
  const lines =
    (isGrouped ? inGroup() : undefined) ??
    (own && commentLines(file, own)) ??
    (declaration.scope ? undefined : inGroup());
  const comment = lines && clip(lines.join('\n').trim().split('\n'));
  return comment && !/\bcopyright\b/i.test(comment) ? comment : undefined;
}
