// Inside the toolchain a path is relative to the tree's root, with `/`. The root itself is `.`.
import { posix } from 'node:path';

export const { basename, dirname, extname } = posix;

/** Where Makefiles believe the tree to be. It has no spaces, whatever the real place has. */
export const virtualRoot = '/os161';

/** Names the folders of files that the toolchain makes up. They are never on disk in the tree. */
export const generatedFolder = '.generated';

/** Stands in for the place where `make includes` and `make install` put headers and libraries. */
export const installFolder = `${generatedFolder}/install`;

/** Stands in for `kern/compile/CONFIG`. It is the same for all configs, so that they share objects. */
export const kernelBuildFolder = `kern/compile/${generatedFolder}`;

/** The tree path that `name` means in `folder`. It may lie outside the tree. */
export function resolveIn(folder: string, name: string): string {
  const path = `${name}/`.startsWith(`${virtualRoot}/`)
    ? posix.join('.', name.slice(virtualRoot.length))
    : posix.join(name.startsWith('/') ? '/' : folder, name);
  return path.length > 1 && path.endsWith('/') ? path.slice(0, -1) : path;
}

export function isInsideTree(path: string): boolean {
  return !/^(\/|\.\.(\/|$))|[\\:\0]/.test(path);
}

export function withoutExtension(path: string): string {
  return path.slice(0, path.length - extname(path).length);
}
