// How an OS/161 tree is laid out: which side a file is on, where its headers are, and what it links with.
// It needs no config and no Makefile, so a tree that does not build can still be explored.
import { posix } from 'node:path';

export type Side = 'kernel' | 'user';

/** The headers that a config generates are in `.ide161/`, and are the kernel's. */
export const sideOf = (path: string): Side => (/^(kern|\.ide161)\//.test(path) ? 'kernel' : 'user');

/** Such as `opt-dumbvm.h`. */
export const isGenerated = (path: string): boolean => path.startsWith('.ide161/');

/** Sources that either side may link with. */
export const isLibrary = (path: string): boolean => /^((userland\/)?lib|common)\//.test(path);

/** It lets tools such as mksfs be built for the host too, and needs that system's headers. */
export const isForHost = (path: string): boolean => path.includes('lib/hostcompat/');

const includeFolders: Record<Side, RegExp> = {
  kernel: /^kern\/(?:include|dev)\/(.+)|^\.ide161\/.*\/([^/]+)$/,
  user: /^(?:userland\/)?include\/(.+)|^kern\/include\/(kern\/.+)/,
};

/** The names by which `#include <...>` finds a header from one side, the usual one first. */
export function includeNames(path: string, side: Side): string[] {
  const [, arch, shared = '', name] = /^kern\/arch\/([^/]+)\/include\/(kern\/)?(.+)/.exec(path) ?? [];
  if (arch)
    return [arch === 'sys161' ? 'platform' : 'machine', arch].map((folder) => `${shared}${folder}/${name}`);
  const match = includeFolders[side].exec(path);
  return match ? [match[1] ?? match[2]] : [];
}

/** Whether a header is meant for one side. The machine's own headers can be reached by programs, but are not. */
export function isHeaderFor(path: string, side: Side): boolean {
  return (
    path.endsWith('.h') &&
    (includeNames(path, side)[0]?.startsWith('kern/') ||
      (sideOf(path) === side && includeNames(path, side).length > 0))
  );
}

/** How likely it is that `from` is linked with `to`: 0 for never, and higher for likelier. */
export function linkRank(from: string, to: string, kernelSources: ReadonlySet<string>): number {
  if (sideOf(from) === 'kernel') {
    if (kernelSources.has(to)) return 3;
    // Without a config, any library source may be one that the kernel borrows.
    return sideOf(to) === 'kernel' ? 2 : Number(kernelSources.size === 0 && isLibrary(to));
  }
  if (posix.dirname(from) === posix.dirname(to)) return 3;
  return isLibrary(to) ? (isForHost(to) ? 1 : 2) : 0;
}
