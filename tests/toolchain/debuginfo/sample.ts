import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { scratchFolder } from '../../support/folders';

const here = dirname(fileURLToPath(import.meta.url));
const compilerPackage = createRequire(import.meta.url).resolve(
  `@zigc/${process.platform}-${process.arch}/package.json`,
);
const zig = join(dirname(compilerPackage), 'bin', 'zig');
const target = '--target=mips-none-elf -march=mips1 -msoft-float -mno-abicalls -fno-pic -G0 -w'.split(' ');
const sourceLines = readFileSync(join(here, 'sample.c'), 'utf8').split('\n');

/** The number of the line of sample.c that has the given comment. */
export function lineOf(comment) {
  const index = sourceLines.findIndex((line) => line.includes(`/* ${comment} */`));
  if (index < 0) throw new Error(`sample.c has no comment "${comment}"`);
  return index + 1;
}

/** Compiles sample.c, or another source, and links it at a kernel's address. */
export function compileSample(flags, linkFlags = [], source = 'sample.c') {
  const folder = scratchFolder();
  const [object, path] = [join(folder, 'sample.o'), join(folder, 'sample')];
  const common = ['-fdebug-compilation-dir=.', '-fno-unwind-tables', '-fno-asynchronous-unwind-tables'];
  const options = { cwd: here, stdio: 'pipe' };
  execFileSync(zig, ['clang', ...target, ...common, ...flags, '-c', source, '-o', object], options);
  execFileSync(zig, ['ld.lld', '-N', '--image-base=0x80001000', ...linkFlags, object, '-o', path], options);
  return { path, bytes: new Uint8Array(readFileSync(path)) };
}
