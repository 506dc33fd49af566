import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { DiskRequest } from '../../emulator/host';
import { formatSfs } from '../disks/sfs';
import { UserError } from '../errors';
import { listDisks } from '../machine';
import { configFileName } from '../machine/config-file';
import { findOrCreateImage } from '../machine/root-paths';
import type { DiskInfo, machineCalls } from '../protocol/machine';
import type { Feature } from '../workbench/session';

function disksOf(root: string): (DiskInfo & DiskRequest)[] {
  if (!existsSync(join(root, configFileName))) return [];
  return listDisks(root).map((disk, index) => ({ ...disk, device: `lhd${index}` }));
}

export const runFeature: Feature<typeof machineCalls> = ({ runs, project }) => ({
  'machine.run': (request) => runs.run(request),
  'machine.stop': () => runs.stop(),
  'machine.state': () => ({ ...runs.state, console: runs.console.text }),
  'machine.disks': () => disksOf(project.systemRoot),
  'machine.formatDisk': async ({ file, volume }) => {
    const disk = disksOf(project.systemRoot).find((candidate) => candidate.file === file);
    if (!disk) throw new UserError(`sys161.conf names no disk "${file}". Choose one that it lists.`);
    await runs.stop();
    await formatSfs(findOrCreateImage(project.systemRoot, disk, false), volume);
    return `${file} is now an empty SFS volume. At the kernel's menu, type: mount sfs ${disk.device}`;
  },
  'console.type': ({ text }) => runs.machine?.type(text),
  'console.shown': () => runs.console.shown(),
});
