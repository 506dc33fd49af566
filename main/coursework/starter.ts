// The starter is the worked example with the assignment taken out, so there is one source tree to keep.
import { join } from 'node:path';
import { decodeText } from '../../toolchain/text';
import { appRoot } from '../locations';
import { readSourceFiles } from '../project/source-files';

type Edit = [pattern: RegExp, replacement: string];

const solvedPrograms = 'testA|testprint|testreverse';
const solutionFiles = new RegExp(`^(kern/userprog/simple_syscalls\\.c$|testbin/(${solvedPrograms})/)`);

const remove = (pattern: RegExp): Edit => [pattern, ''];
const exitWithoutCode: Edit = [/thread_exit\(-?\d+\)/g, 'thread_exit()'];
const exitWithoutParameter: Edit = [/thread_exit\(int \w+\)/, 'thread_exit(void)'];

const edits: Record<string, Edit[]> = {
  'kern/main/main.c': [[/Example Student/, 'Your Name Here']],
  'kern/include/kern/callno.h': [remove(/^#define SYS_(printint|reversestring)\b.*\n/gm)],
  'include/unistd.h': [remove(/^\/\*.*\*\/\nint (printint|reversestring)\(.*\n\n/gm)],
  'kern/include/syscall.h': [remove(/^\w+ sys_(_exit|printint|reversestring)\(.*\n/gm)],
  'kern/arch/mips/mips/syscall.c': [remove(/^\tcase SYS_(_exit|printint|reversestring):\n(\t\t.*\n)+\n/gm)],
  'kern/conf/conf.kern': [remove(/^file\s+userprog\/simple_syscalls\.c\n/m)],
  'kern/include/thread.h': [exitWithoutParameter],
  'kern/thread/thread.c': [exitWithoutParameter, exitWithoutCode, remove(/^\t+kprintf\(.*, exitcode\);\n/m)],
  'kern/arch/mips/mips/trap.c': [exitWithoutCode],
  'testbin/Makefile': [remove(new RegExp(`^\\t\\(cd (${solvedPrograms}) .*\\n`, 'gm'))],
};

/** The bundled OS with Parts A to F undone, as bytes by project-relative path. */
export function starterFiles(): Map<string, Uint8Array> {
  const files = readSourceFiles(join(appRoot, 'kernel'));
  for (const [path, bytes] of readSourceFiles(join(appRoot, 'testbin'))) files.set(`testbin/${path}`, bytes);
  for (const path of files.keys()) if (solutionFiles.test(path)) files.delete(path);
  for (const [path, fileEdits] of Object.entries(edits)) {
    let { text } = decodeText(files.get(path) ?? new Uint8Array());
    for (const [pattern, replacement] of fileEdits) {
      if (text.search(pattern) < 0) throw new Error(`${path} of the bundled OS no longer matches ${pattern}`);
      text = text.replace(pattern, replacement);
    }
    files.set(path, Buffer.from(text));
  }
  return files;
}
