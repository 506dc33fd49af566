import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import { decodeText, encodeText } from '../../toolchain/text';
import { UserError } from '../errors';
import { fileNameProblem } from '../project/file-names';
import { isBuildProduct } from '../project/source-files';
import type { NewProgram } from '../protocol/programs';
import { listFolder } from './parent-makefile';
import { makefileText, programFolders, sourceText, type Dialect } from './templates';

/** `p testbin/NAME` must fit the 64 bytes of the kernel menu's line. */
const maxNameLength = 48;
/** A program with the name of a target would clash with it in its own Makefile. */
const makeTargets = new Set(['all', 'build', 'clean', 'depend', 'install', 'tags', 'makefile']);

export function programsHome(root: string): { parent: string; dialect: Dialect } {
  for (const [parent, dialect] of Object.entries(programFolders)) {
    if (existsSync(join(root, parent, 'Makefile'))) return { parent, dialect };
  }
  throw new UserError(
    "This tree has no testbin/Makefile to list a program in. Restore it from your course's sources.",
  );
}

export function programNameProblem(root: string, name: string): string | null {
  if (name === '') return 'Type a name.';
  if (!/^[A-Za-z0-9_][\w-]*$/.test(name))
    return 'Use only letters from A to Z, digits, _ and -, and do not start with -.';
  if (name.length > maxNameLength)
    return `Use at most ${maxNameLength} characters, so that the kernel's menu can take it.`;
  const lowerCase = name.toLowerCase();
  if (makeTargets.has(lowerCase) || isBuildProduct(name))
    return `Build tools have their own use for "${name}". Choose another name.`;
  const { parent } = programsHome(root);
  // Windows and macOS take names that differ only in case for the same.
  const taken = readdirSync(join(root, parent)).find((entry) => entry.toLowerCase() === lowerCase);
  return taken ? `${parent}/${taken} already exists. Choose another name.` : fileNameProblem(name);
}

/** The parent Makefile with the program listed. Every byte that it had is kept. */
function listedIn(bytes: Buffer, name: string): Buffer | undefined {
  const decoded = decodeText(bytes);
  if (decoded.encoding.startsWith('utf-16') || decoded.lineEnd === '\r') {
    const text = listFolder(decoded.text, name, '\n');
    return text === undefined ? undefined : encodeText({ ...decoded, text });
  }
  const text = listFolder(bytes.toString('latin1'), name, decoded.lineEnd);
  return text === undefined ? undefined : Buffer.from(text, 'latin1');
}

/** The course's own make stops when a file that its rules include is missing, even for `make depend`. */
function needsDependFile(root: string): boolean {
  const rules = join(root, 'mk', 'prog.mk');
  return existsSync(rules) && /^include\s+depend\.mk/m.test(decodeText(readFileSync(rules)).text);
}

/** Does all of it or, when a step fails, none. */
export function createProgram(root: string, name: string): NewProgram {
  const problem = programNameProblem(root, name);
  if (problem) throw new UserError(problem);
  const { parent, dialect } = programsHome(root);
  const parentMakefile = `${parent}/Makefile`;
  const before = readFileSync(join(root, parentMakefile));
  const after = listedIn(before, name);
  if (!after) {
    throw new UserError(
      `${parentMakefile} lists its folders in a way that IDE/161 does not know. Copy a program's folder and list it by hand.`,
    );
  }
  const folder = `${parent}/${name}`;
  const source = `${folder}/${name}.c`;
  const texts = { [source]: sourceText(name), [`${folder}/Makefile`]: makefileText(name, dialect) };
  if (needsDependFile(root)) texts[`${folder}/depend.mk`] = '';
  const isChanged = !after.equals(before);
  const lineEnd = decodeText(before).lineEnd === '\r\n' ? '\r\n' : '\n';
  mkdirSync(join(root, folder));
  try {
    for (const [path, text] of Object.entries(texts))
      writeFileSync(join(root, path), text.replaceAll('\n', lineEnd));
    if (isChanged) writeFileAtomic.sync(join(root, parentMakefile), after);
  } catch (error) {
    rmSync(join(root, folder), { recursive: true, force: true });
    throw error;
  }
  return {
    path: `testbin/${name}`,
    source,
    files: [...Object.keys(texts), ...(isChanged ? [parentMakefile] : [])],
  };
}
