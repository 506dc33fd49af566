// Reads a kernel config and the files that it includes into a flat list of directives.
import { BuildFileError, errorAt, quote, type Place } from '../diagnostics/diagnostic';
import { isMergeMarker, mergeMarkerFlag, mergeMarkerMessage } from '../diagnostics/merge-markers';
import { missingFile } from '../diagnostics/missing';
import { limits } from '../limits';
import { wordsOf } from '../make/patterns';
import { resolveIn } from '../tree/paths';
import type { Snapshot } from '../tree/snapshot';
import type { Diagnostic } from '../types';

export interface Directive {
  keyword: string;
  args: string[];
  place: Place;
}

/** How each directive is written. */
const forms = new Map(
  [
    'arch NAME',
    'include FILE',
    'archinclude FILE',
    'debug',
    'debugonly',
    'file FILE',
    'defoption OPTION',
    'options OPTION',
    'optfile OPTION FILE',
    'optofffile OPTION FILE',
    'defdevice DEVICE FILE',
    'defattach DEVICE BUS FILE',
    'pseudoattach DEVICE',
    'device DEVICE',
  ].map((form) => [form.split(' ')[0], form]),
);

const target: Record<string, string> = { machine: 'mips', platform: 'sys161' };

function whatIsWrong(keyword: string, args: string[]): string | undefined {
  const form = forms.get(keyword);
  if (!form) {
    const hint = /\.[cS]$/.test(keyword)
      ? `Write "file ${keyword}".`
      : `Use one of: ${[...forms.keys()].join(', ')}.`;
    return `${quote(keyword)} is not a directive of a kernel config. ${hint}`;
  }
  if (keyword === 'device' && args.length === 3 && args[1] === 'at') return undefined;
  if (args.length !== form.split(' ').length - 1)
    return `Write this line as "${form}". A comment starts with #.`;
  if (keyword === 'arch' && args[0] !== 'mips')
    return `Only mips kernels can be built, not ${quote(args[0])}.`;
  return undefined;
}

export function readDirectives(
  snapshot: Snapshot,
  configFile: string,
  diagnostics: Diagnostic[],
): Directive[] {
  const directives: Directive[] = [];
  let linesRead = 0;

  function include(path: string, from: Place, depth: number): void {
    const file = snapshot.read(path);
    if (!file) return void diagnostics.push(missingFile(snapshot, path, from));
    const lines = file.text.split('\n');
    linesRead += lines.length;
    if (depth > limits.includeDepth || linesRead > limits.lines) {
      const limit = `${limits.includeDepth} includes deep or ${limits.lines} lines`;
      throw new BuildFileError(from, `The config goes past ${limit}. Does a file include itself?`, 'config');
    }
    for (const [index, line] of lines.entries()) {
      const place = { file: file.path, line: index + 1 };
      if (isMergeMarker(line)) throw new BuildFileError(place, mergeMarkerMessage, mergeMarkerFlag);
      let words = wordsOf(line.split('#', 1)[0]);
      if (Object.hasOwn(target, words[0]) && words.length > 2) {
        words = target[words[0]] === words[1] ? words.slice(2) : [];
      }
      if (words.length === 0) continue;
      const [keyword, ...args] = words;
      const wrong = whatIsWrong(keyword, args);
      if (wrong) diagnostics.push(errorAt(place, wrong, 'config'));
      else if (keyword === 'include') include(resolveIn('kern', args[0]), place, depth + 1);
      else if (keyword === 'archinclude') include(resolveIn('kern/arch/mips', args[0]), place, depth + 1);
      else directives.push({ keyword, args, place });
    }
  }

  include(configFile, { file: configFile, line: 1 }, 0);
  return directives;
}
