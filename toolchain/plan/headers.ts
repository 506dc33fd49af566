// The headers that `make includes` would install for user programs.
import { wordsOf } from '../make/patterns';
import type { Variables } from '../make/variables';
import { dirname, installFolder, resolveIn } from '../tree/paths';
import type { Mount } from '../tree/view';

export interface InstalledHeaders {
  copies: Mount[];
  /** Both ends lie in the installed tree. */
  links: Mount[];
}

const installed = (path: string): string => resolveIn(installFolder, path);

/** 1.11 installs these with shell loops. */
export const classicHeaders: InstalledHeaders = {
  copies: [
    { at: installed('include'), from: 'include' },
    { at: installed('include/kern'), from: 'kern/include/kern' },
    { at: installed('include/mips'), from: 'kern/arch/mips/include' },
  ],
  links: [{ at: installed('include/machine'), from: installed('include/mips') }],
};

function pairs(text: string): [string, string][] {
  const words = wordsOf(text);
  return Array.from({ length: words.length >> 1 }, (_, pair) => [words[2 * pair], words[2 * pair + 1]]);
}

export function installedHeaders(make: Variables): InstalledHeaders {
  return {
    copies: pairs(make.value('INCLUDES')).map(([from, at]) => ({
      at: installed(at),
      from: resolveIn(make.folder, from),
    })),
    links: pairs(make.value('INCLUDELINKS')).map(([to, at]) => ({
      at: installed(at),
      from: resolveIn(dirname(installed(at)), to),
    })),
  };
}

export function headerMounts(all: InstalledHeaders[]): Mount[] {
  const copies = all.flatMap((headers) => headers.copies);
  const links = all.flatMap((headers) => headers.links);
  const linked = links.flatMap(({ at, from }) => {
    // A link may lead to another.
    for (let hops = 0; hops < links.length; hops++)
      from = links.find((link) => link.at === from)?.from ?? from;
    return copies.filter((copy) => copy.at === from).map((copy) => ({ at, from: copy.from }));
  });
  return [...copies, ...linked];
}
