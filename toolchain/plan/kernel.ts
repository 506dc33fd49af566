import { autoconfHeader, autoconfSource } from '../config/autoconf';
import { readConfig, type KernelConfig } from '../config/config';
import { reportingTo, warningAt, type Place } from '../diagnostics/diagnostic';
import type { Makefile } from '../make/makefile';
import { basename, kernelBuildFolder, resolveIn, withoutExtension } from '../tree/paths';
import { sourceFile, type Snapshot } from '../tree/snapshot';
import type { MadeFiles, Mount } from '../tree/view';
import type { Diagnostic, Family } from '../types';
import { argumentsOf, openMakefile } from './environment';
import { compileSettings, linkSettings } from './flags';
import type { KernelPlan } from './types';

const inBuildFolder = (name: string): string => `${kernelBuildFolder}/${name}`;

/** For a 1.11 tree that has no Makefile for its kernel. */
const plainMakefile = `include $S/../defs.mk
CFLAGS=$(KCFLAGS) $(DEBUGFLAGS) -I$S/include -I$S/dev -I. -D_KERNEL -ffreestanding
LDFLAGS=$(KLDFLAGS) $(addprefix -T,$(wildcard $S/arch/mips/conf/ldscript))`;

const bsdMakefile = '.include "$(TOP)/mk/os161.config.mk"\n.include "$(TOP)/mk/os161.kernel.mk"';

/** Where `config` and the kernel's Makefile link the machine's headers. */
const headerLinks: Mount[] = [
  ['machine', 'mips/include'],
  ['includelinks/machine', 'mips/include'],
  ['includelinks/mips', 'mips/include'],
  ['includelinks/kern/machine', 'mips/include/kern'],
  ['includelinks/kern/mips', 'mips/include/kern'],
  ['includelinks/platform', 'sys161/include'],
  ['includelinks/sys161', 'sys161/include'],
].map(([at, from]) => ({ at: inBuildFolder(at), from: `kern/arch/${from}` }));

function optimisation(snapshot: Snapshot, { debug }: KernelConfig): string {
  if (!debug) return '-O2';
  // Only the later versions of the script give `debug` any optimisation.
  return debug === 'debug' && /"-g -Og"/.test(snapshot.read('kern/conf/config')?.text ?? '') ? '-Og' : '';
}

/** Reads the kernel's Makefile, and gives the arguments of its compiler and linker. */
function readFlags(snapshot: Snapshot, family: Family, makefile: Makefile, config: KernelConfig): string[][] {
  const debug = optimisation(snapshot, config);
  const given = {
    S: '../..',
    KTOP: '../..',
    TOP: '../../..',
    ARCH: 'mips',
    DEBUGFLAGS: debug,
    KDEBUG: debug,
  };
  makefile.variables.fix({ ...given, CONFNAME: config.name });
  const own = family === '1.11' ? snapshot.read('kern/arch/mips/conf/Makefile.mips') : undefined;
  makefile.read(
    own ?? sourceFile(`kern/conf/${config.name}`, family === '1.11' ? plainMakefile : bsdMakefile),
  );
  const prefix = family === '1.11' ? '' : 'K';
  return [argumentsOf(makefile, `$(${prefix}CFLAGS)`), argumentsOf(makefile, `$(${prefix}LDFLAGS)`)];
}

function generatedFiles({ name, options, devices }: KernelConfig): MadeFiles {
  const texts = [...options].map(([option, on]) => [
    `opt-${option}.h`,
    `#ifndef OPT_${option.toUpperCase()}\n#define OPT_${option.toUpperCase()} ${Number(on)}\n#endif\n`,
  ]);
  texts.push(['autoconf.h', autoconfHeader(devices)], ['autoconf.c', autoconfSource(devices)]);
  // The number is written into the linked kernel, which saves a compile on every build.
  texts.push(['vers.c', `const int buildversion = 1;\nconst char buildconfig[] = "${name}";\n`]);
  return texts.flatMap(([file, text]): MadeFiles => {
    const made = sourceFile(inBuildFolder(file), text);
    // Some students include these by way of the config's own folder.
    return [
      [made.path, made],
      [`kern/compile/${name}/${file}`, made],
    ];
  });
}

/** The course's build puts all objects in one folder. */
function nameClashes(listed: Map<string, Place>): Diagnostic[] {
  const owners = new Map<string, string>();
  return [...listed].flatMap(([source, place]) => {
    const stem = withoutExtension(basename(source));
    const owner = owners.get(stem);
    owners.set(stem, source);
    const message = `The course's own build would make the same ${stem}.o from this file and from ${owner}. Rename one.`;
    return owner ? warningAt(place, message, 'config') : [];
  });
}

function makePlan(snapshot: Snapshot, family: Family, name: string): KernelPlan {
  const config = readConfig(snapshot, name);
  const place = { file: `kern/conf/${name}`, line: 1 };
  const standIns = ['defs.mk', 'files.mk'].map((file) => sourceFile(inBuildFolder(file), ''));
  const makefile = openMakefile(snapshot, family, kernelBuildFolder, standIns);
  const { variables } = makefile;
  variables.place = place;
  const [compilerWords, linkerWords] =
    reportingTo(variables.diagnostics, () => readFlags(snapshot, family, makefile, config)) ?? [];
  const settings = compileSettings(variables, compilerWords ?? []);
  const link = linkSettings(variables, linkerWords ?? []);
  const generated = [...(config.devices.length > 0 ? ['autoconf.c'] : []), 'vers.c'];
  const listed = new Map([
    ...config.files.map((file) => [resolveIn('kern', file.name), file.place] as const),
    ...generated.map((file) => [inBuildFolder(file), place] as const),
  ]);
  return {
    config: name,
    place,
    settings,
    link,
    units: [...listed].map(([source, listedAt]) => ({ source, settings, place: listedAt })),
    made: generatedFiles(config),
    mounts: headerLinks,
    diagnostics: [...config.diagnostics, ...variables.diagnostics, ...nameClashes(listed)],
  };
}

export function planKernel(snapshot: Snapshot, family: Family, config: string): KernelPlan {
  return snapshot.remember(`kernel ${family} ${config}`, () => makePlan(snapshot, family, config));
}
