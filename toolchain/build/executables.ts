// Turns the plan of a kernel or a program into what the linker is to be given.
import {
  fileCommandIn,
  kernelAddress,
  kernelScript,
  placesLikeOurs,
  programScript,
  setsAddress,
} from '../clang/linker-scripts';
import { errorAt, warningAt } from '../diagnostics/diagnostic';
import { missingFile, missingFolder } from '../diagnostics/missing';
import { isStartup } from '../plan/folder';
import type { KernelPlan, LibraryPlan, ProgramPlan, UserlandPlan } from '../plan/types';
import { basename, resolveIn } from '../tree/paths';
import type { Snapshot } from '../tree/snapshot';
import type { Diagnostic } from '../types';
import type { Executable } from './link';

export interface Prepared {
  executable: Executable;
  diagnostics: Diagnostic[];
}

export function prepareKernel(
  snapshot: Snapshot,
  { units, place, link, diagnostics: planned }: KernelPlan,
): Prepared {
  const diagnostics = [...planned];
  const own = link.script === undefined ? undefined : snapshot.read(link.script);
  if (link.script !== undefined && !own) diagnostics.push(missingFile(snapshot, link.script, place));
  const command = own && fileCommandIn(own.text);
  if (own && command) {
    const line = own.text.slice(0, own.text.indexOf(command)).split('\n').length;
    diagnostics.push(
      errorAt({ file: own.path, line }, `A linker script may not name files. Take out ${command}.`, 'link'),
    );
  }
  const script = kernelScript(own?.text);
  const placed = setsAddress(script) || link.flags.some((flag) => flag.startsWith('-Ttext'));
  const flags = ['-N', ...link.flags, ...(placed ? [] : [`-Ttext=${kernelAddress}`])];
  return {
    executable: { name: 'the kernel', place, units, libraries: [], flags, script, scriptPath: own?.path },
    diagnostics,
  };
}

export function prepareProgram(snapshot: Snapshot, userland: UserlandPlan, program: ProgramPlan): Prepared {
  const { path, place, link } = program;
  const diagnostics = [...program.diagnostics];
  const libraryFolder = resolveIn(['userland', 'user'].find((name) => snapshot.kind(name)) ?? '.', 'lib');
  const find = (wanted: string): LibraryPlan[] => {
    const library =
      userland.libraries.find(({ folder, name }) => resolveIn(folder, name) === wanted) ??
      userland.libraries.find(({ name }) => name === basename(wanted));
    if (library) diagnostics.push(...library.diagnostics);
    else if (!snapshot.kind(libraryFolder)) diagnostics.push(missingFolder(libraryFolder));
    else
      diagnostics.push(
        errorAt(
          place,
          `${path} needs ${basename(wanted)}, which no Makefile in the tree makes.`,
          'missing-library',
        ),
      );
    return library ? [library] : [];
  };
  const startup = link.objects.filter(isStartup).flatMap(find);
  // The fallback runtime does the work of libgcc.
  const libraries = link.libraries.filter((name) => name !== 'libgcc.a').flatMap(find);
  const script = link.script === undefined ? undefined : snapshot.read(link.script);
  if (script && !placesLikeOurs(script.text)) {
    const message = 'This script is not used: a program has its code at 0x400000 and its data at 0x10000000.';
    diagnostics.push(warningAt({ file: script.path, line: 1 }, message, 'link'));
  }
  const units = [...startup.flatMap((library) => library.units), ...program.units];
  const members = libraries.map((library) => library.units);
  return {
    executable: { name: path, place, units, libraries: members, flags: link.flags, script: programScript },
    diagnostics,
  };
}
