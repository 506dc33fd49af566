// Where a system call's five places are, in each generation of OS/161.
import type { Sources } from '../sources';

export interface Layout {
  numbers: string;
  /** Holds the headers that programs include. */
  userHeaders: string;
  userPrototypes: string;
  kernelPrototypes: string;
  dispatcherFile: string;
  dispatcher: string;
  /** Where a new handler goes. */
  handlers: string;
  fileList: string;
}

export function layoutOf(sources: Sources): Layout {
  const userHeaders =
    ['userland/include/', 'user/include/'].find((folder) => sources.has(`${folder}unistd.h`)) ?? 'include/';
  const shared = {
    userHeaders,
    userPrototypes: `${userHeaders}unistd.h`,
    kernelPrototypes: 'kern/include/syscall.h',
    fileList: 'kern/conf/conf.kern',
  };
  const newerDispatcher = 'kern/arch/mips/syscall/syscall.c';
  return sources.has(newerDispatcher)
    ? {
        ...shared,
        numbers: 'kern/include/kern/syscall.h',
        dispatcherFile: newerDispatcher,
        dispatcher: 'syscall',
        handlers: 'kern/syscall/simple_syscalls.c',
      }
    : {
        ...shared,
        numbers: 'kern/include/kern/callno.h',
        dispatcherFile: 'kern/arch/mips/mips/syscall.c',
        dispatcher: 'mips_syscall',
        handlers: 'kern/userprog/simple_syscalls.c',
      };
}

/** As `conf.kern` spells it. */
export const listedName = (path: string): string => path.replace(/^kern\//, '');
