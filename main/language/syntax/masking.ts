// Blanking parts of a source. Every offset and line stays where it was.

export interface Span {
  from: number;
  to: number;
}

export const blank = (text: string): string => text.replace(/[^\n]/g, ' ');

export function blankSpans(text: string, spans: Span[]): string {
  let result = '';
  for (const { from, to } of spans.toSorted((a, b) => a.from - b.from)) {
    if (to <= result.length) continue;
    result += text.slice(result.length, from);
    result += blank(text.slice(result.length, to));
  }
  return result + text.slice(result.length);
}

const commentOrLiteral = /\/\*[^]*?(?:\*\/|$)|\/\/[^\n]*|"(?:\\[^]|[^"\\\n])*"?|'(?:\\.|[^'\\\n]){1,8}'/g;

export interface MaskedSource {
  /** The text without its comments and the insides of its literals. */
  code: string;
  comments: Span[];
  literals: Span[];
}

export function maskSource(text: string): MaskedSource {
  const comments: Span[] = [];
  const literals: Span[] = [];
  const code = text.replace(commentOrLiteral, (match, from: number) => {
    const isComment = match[0] === '/';
    (isComment ? comments : literals).push({ from, to: from + match.length });
    if (isComment || match.length < 2) return blank(match);
    return match[0] + (match[0] === "'" ? '0' : '').padEnd(match.length - 2) + match[0];
  });
  return { code, comments, literals };
}
