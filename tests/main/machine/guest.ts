import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { startMachine } from '../../../main/machine';
import { findCompiler } from '../../../toolchain';
import { scratchFolder, writeFiles } from '../../support/folders';

export const guestConfig =
  '0 serial\n1 emufs\n2 disk file=disk.img\n28 random seed=1\n29 timer\n30 trace\n31 busctl ramsize=256K\n';

function compileGuest() {
  const script =
    'SECTIONS { . = 0x80000000; .text : { *(.vectors) *(.text*) *(.rodata*) } /DISCARD/ : { *(.MIPS.*) *(.reginfo) } }';
  const cwd = writeFiles(scratchFolder(), { script });
  const source = fileURLToPath(new URL('guest.c', import.meta.url));
  const flags =
    '--target=mips-none-elf -march=mips1 -msoft-float -mno-abicalls -fno-pic -G0 -w -O1 -ffreestanding -fno-finite-loops';
  execFileSync(findCompiler(), ['clang', ...flags.split(' '), '-c', source, '-o', 'guest.o'], {
    cwd,
    stdio: 'pipe',
  });
  execFileSync(findCompiler(), ['ld.lld', '-z', 'nognustack', '-T', 'script', 'guest.o', '-o', 'guest'], {
    cwd,
    stdio: 'pipe',
  });
  return readFileSync(join(cwd, 'guest'));
}

/** guest.c, linked. */
export const guestKernel = compileGuest();

export const guestRoot = (files = {}) =>
  writeFiles(scratchFolder(), { kernel: guestKernel, 'sys161.conf': guestConfig, ...files });

/** Starts a machine, by default on guest.c, and gathers what it says. */
export function start(options = {}) {
  const root = options.root ?? guestRoot();
  const seen = { output: '', notices: [] };
  const machine = startMachine({
    kernel: 'kernel',
    onOutput: (bytes) => void (seen.output += Buffer.from(bytes).toString('latin1')),
    onNotice: (text) => void seen.notices.push(text),
    ...options,
    root,
  });
  return { machine, seen, root };
}

export async function run(options) {
  const { machine, seen, root } = start(options);
  return { ...(await machine.finished), ...seen, root };
}
