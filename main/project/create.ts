import { existsSync } from 'node:fs';
import { copyFile, chmod, mkdir, mkdtemp, readdir, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { locateTree } from '../../toolchain';
import { renamePatiently } from '../../toolchain/build/files';
import { starterFiles } from '../coursework/starter';
import { UserError } from '../errors';
import { appRoot } from '../locations';
import type { ProjectOrigin } from '../protocol/app';
import { Project } from './project';
import { isLitter, listSourceFiles } from './source-files';

const ownerCanWrite = 0o200;

async function copySources(from: string, to: string): Promise<void> {
  for (const path of listSourceFiles(from)) {
    const copy = join(to, path);
    await mkdir(dirname(copy), { recursive: true });
    await copyFile(join(from, path), copy);
    // An installed app's files may be read-only.
    await chmod(copy, (await stat(copy)).mode | ownerCanWrite);
  }
}

async function unpack(archive: string, staging: string): Promise<string> {
  const { extractArchive } = await import('../archive');
  await extractArchive(archive, staging);
  try {
    locateTree(staging);
  } catch (error) {
    throw error instanceof Error ? new UserError(error.message.replaceAll(staging, archive)) : error;
  }
  // Most archives wrap everything in one folder, which the project's own name replaces.
  const top = (await readdir(staging, { withFileTypes: true })).filter(({ name }) => name !== '__MACOSX');
  const wrapped = top.length === 1 && top[0].isDirectory() && top[0].name !== 'kern';
  return wrapped ? join(staging, top[0].name) : staging;
}

async function writeStarter(folder: string): Promise<void> {
  for (const [path, bytes] of starterFiles()) {
    await mkdir(dirname(join(folder, path)), { recursive: true });
    await writeFile(join(folder, path), bytes);
  }
}

/** Fills `staging`, and returns the folder whose content is the project. */
async function fill(staging: string, origin: ProjectOrigin): Promise<string> {
  if (origin.kind === 'archive') return unpack(origin.file, staging);
  if (origin.kind === 'starter') return writeStarter(staging).then(() => staging);
  await copySources(join(appRoot, 'kernel'), staging);
  await copySources(join(appRoot, 'testbin'), join(staging, 'testbin'));
  return staging;
}

/** Makes a project in a new or empty folder, and returns its root. A failure leaves nothing behind. */
export async function createProject(folder: string, origin: ProjectOrigin): Promise<string> {
  const existed = existsSync(folder);
  if (existed && (await readdir(folder)).some((name) => name !== '.git' && !isLitter(name))) {
    throw new UserError(`"${folder}" already has files in it. Choose another name, or open that folder.`);
  }
  await mkdir(folder, { recursive: true });
  const staging = await mkdtemp(join(folder, '.new-'));
  try {
    const content = await fill(staging, origin);
    for (const name of await readdir(content)) {
      if (!existsSync(join(folder, name))) await renamePatiently(join(content, name), join(folder, name));
    }
  } catch (error) {
    if (!existed) await rm(folder, { recursive: true, force: true, maxRetries: 5 });
    throw error;
  } finally {
    await rm(staging, { recursive: true, force: true, maxRetries: 5 });
  }
  const project = Project.open(folder);
  if (origin.kind === 'example') project.configure({ program: 'testbin/testprint' });
  return project.root;
}
