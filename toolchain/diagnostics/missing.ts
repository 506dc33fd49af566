import { resolveIn } from '../tree/paths';
import type { Snapshot } from '../tree/snapshot';
import type { Diagnostic } from '../types';
import { errorAt, type Place } from './diagnostic';

/** Says why a file that a build file names at `place` is not there. */
export function missingFile(snapshot: Snapshot, path: string, place: Place): Diagnostic {
  const spelling = snapshot.spelling(path);
  if (spelling && spelling !== path) {
    return errorAt(
      place,
      `${path} is spelled ${spelling} on disk. Letter case matters: use that.`,
      'letter-case',
    );
  }
  const essential = /^((?:\w+\/)?lib|common|mk)(\/|$)/.exec(path)?.[1];
  if (essential && !snapshot.kind(essential)) return missingFolder(essential);
  for (const disguise of [`${path}.txt`, `${path}.c`]) {
    if (snapshot.kind(resolveIn('.', disguise))) {
      return errorAt(place, `${path} does not exist, but ${disguise} does. Rename it.`, 'missing-file');
    }
  }
  return errorAt(
    place,
    `${path} is named here but does not exist. Create it, or mend this line.`,
    'missing-file',
  );
}

/** One error for a whole folder, in place of one for each file that was in it. */
export function missingFolder(folder: string): Diagnostic {
  return errorAt(
    { file: 'kern/conf/conf.kern', line: 1 },
    `The tree has no ${folder}/ folder, which the build needs. A .gitignore often leaves it out. Copy it from your course's release.`,
    'missing-folder',
  );
}
