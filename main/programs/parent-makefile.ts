// Adds a folder to the Makefile above it, in the way that the file lists its others.

const recipeLine = /^\t[@-]?\(?\s*cd\s+([\w.+-]+)\s*(?:&&|;)\s*\$[({]MAKE[)}].*$/gm;
/** With its continued lines, and without a comment at its end. */
const subdirsList = /^SUBDIRS[ \t]*[:+?]?=(?:\\\r?\n|[^\r\n#])*/m;
const wildcard = /^[^#\n]*\$[({]wildcard\s+\*\//m;

function insert(text: string, at: number, addition: string): string {
  return text.slice(0, at) + addition + text.slice(at);
}

/** The text with `name` listed, or undefined when the file lists folders in no way that we know. */
export function listFolder(text: string, name: string, lineEnd: string): string | undefined {
  const recipes = [...text.matchAll(recipeLine)];
  // A line inside `ifdef` may never run.
  const isConditional = (at: number): boolean => {
    const count = (pattern: RegExp): number => text.slice(0, at).match(pattern)?.length ?? 0;
    return count(/^ *\.?if/gm) > count(/^ *\.?endif/gm);
  };
  const model = recipes.findLast(({ 0: line, index }) => line.includes('$@') && !isConditional(index));
  if (model) {
    if (recipes.some((recipe) => recipe[1] === name)) return text;
    const line = model[0].replace(/(cd\s+)[\w.+-]+/, `$1${name}`).replace(/\s*#.*/, '');
    return insert(text, model.index + model[0].length, lineEnd + line);
  }
  const list = subdirsList.exec(text);
  if (!list) return wildcard.test(text) ? text : undefined;
  if (
    list[0]
      .split(/[\s=\\]+/)
      .slice(1)
      .includes(name)
  )
    return text;
  const words = list[0].replace(/[\s\\]+$/, '');
  const lastLine = words.slice(words.lastIndexOf('\n') + 1).replaceAll('\t', ' '.repeat(8));
  return insert(
    text,
    list.index + words.length,
    lastLine.length + name.length < 78 ? ` ${name}` : ` \\${lineEnd}\t${name}`,
  );
}
