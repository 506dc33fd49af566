// Reads lld's messages, and puts each at the source line that it names.
import { resolveIn } from '../tree/paths';
import type { Diagnostic } from '../types';
import { errorAt, type Place } from './diagnostic';

/** `file.c:12`, with the whole path in brackets where that differs. */
function placesIn(detail: string): Place[] {
  return [...detail.matchAll(/^>>> (?:referenced by|defined at) (?:.* \((.+):(\d+)\)|(.+):(\d+))$/gm)].map(
    (found) => ({
      file: resolveIn('.', (found[1] ?? found[3]).replaceAll('\\', '/')),
      line: Number(found[2] ?? found[4]),
    }),
  );
}

/** `product` is what was being linked, and `place` the line that asks for it. */
export function parseLinkerOutput(
  output: string,
  product: string,
  place: Place,
  scriptPath?: string,
): Diagnostic[] {
  return output
    .replaceAll('\r', '')
    .split(/^(?=\S*lld\S*: )/m)
    .flatMap((entry): Diagnostic | Diagnostic[] => {
      const text = /^\S*lld\S*: error: (.*)/.exec(entry)?.[1];
      if (!text || text.startsWith('too many errors')) return [];
      const [, trouble, symbol] = /^(undefined|duplicate) (?:hidden )?symbol: (\S+)/.exec(text) ?? [];
      const [first = place, second] = placesIn(entry);
      if (trouble === 'undefined') {
        const similar = /^>>> did you mean[^:]*: (\S+)/m.exec(entry)?.[1];
        const list = product === 'the kernel' ? 'kern/conf/conf.kern' : "its Makefile's SRCS";
        const fix = similar
          ? `Did you mean '${similar}'?`
          : `Define it, or add the file that does to ${list}.`;
        return {
          ...errorAt(
            first,
            `'${symbol}' is used, but nothing in ${product} defines it. ${fix}`,
            'undefined-symbol',
          ),
          symbol,
        };
      }
      if (trouble === 'duplicate') {
        const message = `'${symbol}' is defined twice in ${product}. Keep one definition, and only declare it in headers.`;
        const notes = second ? [{ ...first, column: 1, message: 'the other definition is here' }] : undefined;
        return { ...errorAt(second ?? first, message, 'duplicate-symbol'), symbol, notes };
      }
      const [, line, complaint] = /^\S+\.tmp:(\d+): (.*)/.exec(text) ?? [];
      if (line && scriptPath) return errorAt({ file: scriptPath, line: Number(line) }, complaint, 'link');
      return errorAt(
        place,
        `Linking ${product} failed: ${text.replace(/[\da-f-]{32,}\.(o|tmp):?/g, '')}`,
        'link',
      );
    });
}
