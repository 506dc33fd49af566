// Changes that let clang take what was written for the course's gcc. They are made to the compiler's
// copy only, and move nothing to another line.
import { mendCastAssignments } from './cast-assignments';
import { sourceFile, type Snapshot, type SourceFile } from './snapshot';

const s7Variable = /(\bregister\b[^;()]{1,200}\b(?:__)?asm(?:__)?\s*\(\s*")(\$23|\$?s7)("\s*\))/g;
const swapped: Record<string, string> = {
  s7: 'gp',
  gp: 's7',
  $23: '$28',
  $28: '$23',
  $s7: '$gp',
  $gp: '$s7',
};

/** Clang can reserve gp but not s7. Kernels are built without small data, so gp is free. */
export function keepsCurthreadInS7(snapshot: Snapshot): boolean {
  return (snapshot.read('kern/arch/mips/include/current.h')?.text ?? '').search(s7Variable) >= 0;
}

function mendText(file: SourceFile, swapsS7AndGp: boolean): string {
  const { path, text } = file;
  // Text pasted from a handout holds no-break spaces, which clang takes in C but not in assembly.
  const plain = path.endsWith('.S') ? text.replaceAll('\u00a0', ' ') : mendCastAssignments(file);
  const mended = plain.replace(/\.set[ \t]+(no)?volatile\b/g, (directive) => ' '.repeat(directive.length));
  if (!swapsS7AndGp || !path.startsWith('kern/')) return mended;
  // setjmp must go on saving the real s7, which C code now uses like any saved register.
  if (path.endsWith('.S') && !path.includes('setjmp')) {
    return mended.replace(/\$2[38]\b|\$?\b(s7|gp)\b/g, (register) => swapped[register]);
  }
  return mended.replace(s7Variable, '$1$$28$3');
}

const mendedFiles = [new WeakMap<SourceFile, SourceFile>(), new WeakMap<SourceFile, SourceFile>()];

export function mend(file: SourceFile, swapsS7AndGp: boolean): SourceFile {
  const known = mendedFiles[Number(swapsS7AndGp)];
  let mended = known.get(file);
  if (!mended) {
    const text = mendText(file, swapsS7AndGp);
    mended = text === file.text ? file : sourceFile(file.path, text);
    known.set(file, mended);
  }
  return mended;
}
