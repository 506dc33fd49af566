// Picks C expressions out of a line of source.

export interface Span {
  text: string;
  from: number;
  to: number;
}

const notCode = /"(\\.|[^"\\])*"|'(\\.|[^'\\])*'|\/\/.*|\/\*.*?(\*\/|$)|^\s*\*\s.*[^;{]$/g;
const chain = /(?<![\w.]|->)[A-Za-z_]\w*(?:(?:\.|->)\w+|\[[\w\s.>+*-]+\])*/g;

const codeOf = (line: string): string => line.replace(notCode, (text) => ' '.repeat(text.length));

/** Each variable with the members and elements that follow it, such as `table[i].next`. */
export function chainsIn(line: string): Span[] {
  return [...codeOf(line).matchAll(chain)].map(({ 0: text, index }) => ({
    text,
    from: index,
    to: index + text.length,
  }));
}

/** The chain at a column, as far as the name there. */
export function expressionAt(line: string, column: number): Span | undefined {
  const whole = chainsIn(line).find(({ from, to }) => from <= column && column <= to);
  if (!whole) return undefined;
  const before = line.slice(whole.from, column);
  const bracket = whole.from + before.lastIndexOf('[') + 1;
  if (before.lastIndexOf('[') > before.lastIndexOf(']')) {
    return expressionAt(' '.repeat(bracket) + line.slice(bracket), column);
  }
  const to = column + (/^\w*/.exec(line.slice(column))?.[0].length ?? 0);
  const text = line.slice(whole.from, to).replace(/(\.|->?)$/, '');
  return { text, from: whole.from, to: whole.from + text.length };
}

/** Where room is short, a string matters more than its address. */
export const stringFirst = (value: string): string => value.replace(/^(0x\w+(?: <[^>]*>)?) (".*)$/, '$2 $1');
