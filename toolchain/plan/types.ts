// What a tree's build files ask for, with nothing of make left in it.
import type { Place } from '../diagnostics/diagnostic';
import type { MadeFiles, Mount, SearchPath } from '../tree/view';
import type { Diagnostic } from '../types';

export interface CompileSettings extends SearchPath {
  /** The tree's own flags that passed the allow-list. */
  flags: string[];
  /** Named by `-include`. */
  forcedIncludes: string[];
}

export interface Unit {
  source: string;
  settings: CompileSettings;
  /** The line that lists it. */
  place: Place;
}

export interface LinkSettings {
  flags: string[];
  script?: string;
  /** `libc.a` for `-lc`, and the path for an archive that is named by one. */
  libraries: string[];
  /** Paths of object files. */
  objects: string[];
}

interface Product {
  units: Unit[];
  /** Where to report what has no line of its own. */
  place: Place;
  diagnostics: Diagnostic[];
}

export interface KernelPlan extends Product {
  config: string;
  settings: CompileSettings;
  link: LinkSettings;
  made: MadeFiles;
  mounts: Mount[];
}

/** `name` is `libc.a`, or `crt0.o` for the start-up code. */
export interface LibraryPlan extends Product {
  name: string;
  folder: string;
}

export interface ProgramPlan extends Product {
  path: string;
  folder: string;
  link: LinkSettings;
}

export interface UserlandPlan {
  programs: (ProgramPlan & { listed: boolean })[];
  libraries: LibraryPlan[];
  made: MadeFiles;
  mounts: Mount[];
  /** Of Makefiles that make neither a program nor a library. */
  diagnostics: Diagnostic[];
}
