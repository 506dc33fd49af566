// Programs that the course's `make` would not build, or would install over another.
import { posix } from 'node:path';
import type { ProgramDescription } from '../../../toolchain';
import type { Place, Pointer } from '../../protocol/coursework';
import { findPlace } from '../landmarks';
import type { Sources } from '../sources';

/** It shows `at` one line, and may have to be mended in another `place`. */
export interface Slip extends Pointer {
  flag: string;
  at: Place;
}

export function findProgramSlips(
  sources: Sources,
  programs: ProgramDescription[],
  original: ReadonlyMap<string, Uint8Array>,
): Slip[] {
  const slips: Slip[] = [];
  for (const { folder, listed, sources: files } of programs) {
    const name = posix.basename(folder);
    const makefile = `${folder}/Makefile`;
    const parent = `${posix.dirname(folder)}/Makefile`;
    const isNew = !original.has(makefile);
    // A course leaves some programs out on purpose, and names them in a comment.
    const isKnown = sources
      .text(parent)
      .split(/[^\w.+-]+/)
      .includes(name);
    if (!listed && sources.has(parent) && /(^|\/)testbin\/Makefile$/.test(parent) && (isNew || !isKnown)) {
      slips.push({
        flag: 'program-unlisted',
        text: `${parent} does not list \`${name}\`, so \`make\` skips this program. Add it there, like the others.`,
        at: { file: files.find((file) => sources.has(file)) ?? makefile, line: 1 },
        place: findPlace(sources, [{ file: parent, text: 'palin' }]),
      });
    }
  }
  for (const makefile of sources.matching(/^(user(land)?\/)?testbin\/[^/]+\/Makefile$/)) {
    const folder = posix.dirname(makefile);
    const installedAs = /^PROG\s*=\s*([\w.+-]+)\s*$/m.exec(sources.text(makefile))?.[1];
    const owner = `${posix.dirname(folder)}/${installedAs}`;
    if (original.has(makefile) || owner === folder || !sources.has(`${owner}/Makefile`)) continue;
    slips.push({
      flag: 'program-name',
      text: `This program has the same name as the one in ${owner}. Set \`PROG=${posix.basename(folder)}\`.`,
      at: findPlace(sources, [{ file: makefile, text: 'PROG' }]) ?? { file: makefile, line: 1 },
    });
  }
  for (const file of sources.matching(/^(user(land)?\/)?testbin\/[^/]+\/[^/]+\.c$/)) {
    const folder = posix.dirname(file);
    if (original.has(file) || ['Makefile', 'makefile'].some((name) => sources.has(`${folder}/${name}`)))
      continue;
    slips.push({
      flag: 'program-makefile',
      text: `${folder} has no Makefile, so it is not built. Copy palin's, and change \`PROG\` and \`SRCS\` in it.`,
      at: { file, line: 1 },
    });
  }
  return slips;
}
