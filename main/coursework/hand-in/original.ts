// The tree that a hand-in is compared with, and the files of either side that count.
import { spawnSync } from 'node:child_process';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { locateTree } from '../../../toolchain';
import { extractArchive } from '../../archive';
import { errorCode, UserError } from '../../errors';
import type { Project } from '../../project/project';
import { isBuildProduct, readSourceFiles } from '../../project/source-files';
import type { OriginalChoice } from '../../protocol/coursework';
import { starterFiles } from '../starter';

export type Files = ReadonlyMap<string, Uint8Array>;

const maxGitBytes = 1 << 30;

function git(root: string, args: string[], input?: string): Buffer {
  const { error, status, stdout, stderr } = spawnSync('git', args, {
    cwd: root,
    input,
    maxBuffer: maxGitBytes,
    windowsHide: true,
  });
  if (errorCode(error) === 'ENOENT') {
    throw new UserError("Git is not installed. Install it, or compare with the course's archive.");
  }
  if (error || status !== 0) {
    const cause =
      error?.message ??
      stderr
        .toString()
        .trim()
        .split('\n')[0]
        .replace(/^fatal: /, '');
    throw new UserError(`Git cannot read that revision (${cause}). "git log --oneline" lists them.`);
  }
  return stdout;
}

/** Reads the stored bytes, so no filter or hook of the repository runs. */
function gitFiles(root: string, revision: string): Files {
  if (revision.startsWith('-'))
    throw new UserError(`"${revision}" is not a git revision. Give a commit, tag or branch.`);
  const entries = git(root, ['ls-tree', '-r', '-z', revision])
    .toString()
    .split('\0')
    .flatMap((entry) => {
      const [, id, path] = /^100\d+ blob (\w+)\t([^]+)$/.exec(entry) ?? [];
      return path && !isBuildProduct(path) ? { id, path } : [];
    });
  if (entries.length === 0)
    throw new UserError(`The revision "${revision}" has no files in this folder. Choose another.`);
  const batch = git(root, ['cat-file', '--batch'], entries.map(({ id }) => `${id}\n`).join(''));
  const files = new Map<string, Uint8Array>();
  let at = 0;
  for (const { path } of entries) {
    const start = batch.indexOf('\n', at) + 1;
    const size = Number(batch.toString('latin1', at, start).split(' ')[2]);
    if (Number.isNaN(size))
      throw new UserError(
        `The repository lacks ${path} of "${revision}". Fetch it, or choose another revision.`,
      );
    files.set(path, batch.subarray(start, start + size));
    at = start + size + 1;
  }
  return files;
}

async function archiveFiles(file: string): Promise<Files> {
  const folder = await mkdtemp(join(tmpdir(), 'ide161-original-'));
  try {
    await extractArchive(file, folder);
    return readSourceFiles(locateTree(folder).root);
  } catch (error) {
    throw error instanceof Error && error.name === 'InputError'
      ? new UserError(error.message.replaceAll(folder, file))
      : error;
  } finally {
    await rm(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}

export async function originalFiles(project: Project, choice: OriginalChoice): Promise<Files> {
  if (choice.kind === 'opened') return project.original.files();
  if (choice.kind === 'starter') return starterFiles();
  return choice.kind === 'git' ? gitFiles(project.root, choice.revision) : archiveFiles(choice.file);
}

export function describeOriginal(choice: OriginalChoice): string {
  if (choice.kind === 'opened') return 'the tree as it was first opened';
  if (choice.kind === 'starter') return "IDE/161's starter";
  return choice.kind === 'git' ? `the git revision ${choice.revision}` : basename(choice.file);
}

/** Earlier hand-ins, and what editors and `patch` leave about. */
const neverSource =
  /\.(zip|docx|tgz|gz|ha|swp|orig|rej)$|(^|\/)(Thumbs\.db|\.~lock\..*#|\.deptmp|\.vscode\/.*|\.idea\/.*)$/;
/** The course's own `make` and `configure` write these among the sources. */
const madeFromNothing = /^defs\.mk$|(^|\/)(tags|syscalls\.S)$/;
/** It rewrites these too, but cannot build a new program that has none. */
const remade = /(^|\/)dependh?\.mk$/;

/** Whether a difference in this file is the student's work. */
export function isHandedIn(
  path: string,
  before: Uint8Array | undefined,
  after: Uint8Array | undefined,
): boolean {
  const isElf = Buffer.from((before ?? after)?.subarray(0, 4) ?? []).toString('latin1') === '\x7fELF';
  if (isElf || neverSource.test(path)) return false;
  return before ? !(remade.test(path) && after) : !madeFromNothing.test(path);
}
