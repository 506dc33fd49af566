// Kernels that the course's own gcc built, here and on the real System/161.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { replaceImage } from '../../../main/disks/image';
import { formatSfs } from '../../../main/disks/sfs';
import { defaultConfig } from '../../../main/machine';
import { scratchFolder, writeFiles } from '../../support/folders';
import { run } from './guest';

const { IDE161_SYS161: realSys161, IDE161_TREES: trees, IDE161_GCC_ROOT: gccRoot } = process.env;

const kernels = [
  ...(trees ? ['ASST0', 'ASST1'].map((config) => join(trees, 'FFieryL/kern/compile', config, 'kernel')) : []),
  ...(gccRoot ? ['ASST0', 'ASST1'].map((config) => join(gccRoot, `kernel-${config}`)) : []),
].filter(existsSync);

async function rootWith(kernel) {
  const root = writeFiles(scratchFolder(), {
    'sys161.conf': defaultConfig({ board: 'uniprocessor', ramBytes: 2 << 20, disks: true }),
  });
  cpSync(kernel, join(root, 'kernel'));
  await replaceImage(join(root, 'DISK1.img'), 5 << 20);
  await formatSfs(join(root, 'DISK1.img'), 'mine');
  return root;
}

/** Times, and the order in which threads print, follow the seed's effect on timing, which is not the real one's. */
function comparable(transcript) {
  return transcript
    .replace(/took \d+\.\d+ seconds/g, 'took some time')
    .replace(/^[0-7]{100,}/gm, (digits) => [...digits].sort().join(''))
    .replace(/(^Thread +\d+: .*\r?\n)+/gm, (lines) => lines.split('\n').sort().join('\n'));
}

describe.skipIf(!realSys161 || kernels.length === 0)('a kernel built by gcc', () => {
  it.each(kernels)('prints what it does on the real System/161: %s', async (kernel) => {
    const root = await rootWith(kernel);
    const bootArguments = '?t; tt1; sy1; km1; at; bt; mount sfs lhd0; q';
    const { output, reason } = await run({ root, bootArguments });
    const real = execFileSync(realSys161, ['-X', 'kernel', bootArguments], {
      cwd: root,
      encoding: 'latin1',
      stdio: 'pipe',
      timeout: 60_000,
    });
    expect([reason, output]).toEqual(['halted', expect.stringMatching(/kmalloc test done[^]*Mounted mine:/)]);
    expect(comparable(output)).toBe(comparable(real));
  });

  it('writes and reads a file on a volume that we formatted', async () => {
    const { output } = await run({ root: await rootWith(kernels[0]), lines: ['mount sfs lhd0', 'fs1 lhd0'] });
    expect(output).toMatch(/16560 bytes written[^]*16560 bytes read[^]*Filesystem test done/);
  });
});
