import { spawnSync } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { expect } from 'vitest';
import { loadAssignment } from '../../../main/coursework/assignment/load';
import { checkProject } from '../../../main/coursework/check/check';
import { starterFiles } from '../../../main/coursework/starter';
import { Project } from '../../../main/project/project';
import { listSourceFiles, readSourceFiles } from '../../../main/project/source-files';
import { scratchFolder, writeFiles } from '../../support/folders';
import { exampleProject } from '../../support/projects';

export const assignment = loadAssignment('system-calls');

/** Makes a folder's sources exactly these, and leaves its build cache. */
export function setSources(root, files) {
  const present = readSourceFiles(root);
  for (const path of listSourceFiles(root)) if (!files.has(path)) rmSync(join(root, path));
  const changed = [...files].filter(
    ([path, bytes]) => !present.has(path) || Buffer.compare(bytes, present.get(path)) !== 0,
  );
  writeFiles(root, Object.fromEntries(changed));
}

/** The starter, with the worked example's build cache. */
export function starterProject() {
  const root = exampleProject();
  setSources(root, starterFiles());
  rmSync(join(root, '.ide161/original.zip'));
  return Project.open(root).root;
}

/** Checks a project in this process. `only` picks parts by their ids. The result has each part by its id too. */
export async function check(root, { name = '', only = '', rules = assignment } = {}) {
  const project = Project.open(root);
  const result = await checkProject(project, {
    assignment: { ...rules, parts: rules.parts.filter(({ id }) => !only || only.includes(id)) },
    studentName: name,
    build: (programs) => project.build({ programs }),
  });
  const failed = result.parts.filter(({ passed }) => !passed);
  return {
    ...result,
    ...Object.fromEntries(result.parts.map((part) => [part.id, part])),
    failed: failed.map(({ id }) => id).join(''),
    reasons: failed.map(({ reason }) => reason).join('\n'),
  };
}

export const adviceOf = (part) => part.advice.map(({ text }) => text).join('\n');

/** Takes a problem's quick fix, as the editor would. */
export function applyFix(root, { file, fixIts }) {
  let text = readFileSync(join(root, file), 'utf8');
  const offset = (line, column) =>
    text.split('\n', line - 1).reduce((sum, { length }) => sum + length + 1, column - 1);
  for (const fix of fixIts.toSorted((a, b) => b.line - a.line)) {
    text =
      text.slice(0, offset(fix.line, fix.column)) + fix.text + text.slice(offset(fix.endLine, fix.endColumn));
  }
  writeFiles(root, { [file]: text });
}

const appliers = {
  patch: ['patch', '-p1', '--batch', '--no-backup-if-mismatch', '--fuzz=0'],
  git: ['git', 'apply'],
};
export const hasProgram = (name) => !spawnSync(name, ['--version']).error;
export const patchTools = Object.keys(appliers).filter(hasProgram);

export function applyPatch(tool, folder, bytes) {
  const [command, ...args] = appliers[tool];
  const env = {
    ...process.env,
    GIT_CEILING_DIRECTORIES: join(folder, '..'),
    GIT_CONFIG_GLOBAL: join(folder, 'none'),
    GIT_CONFIG_NOSYSTEM: '1',
  };
  const { status, stdout, stderr } = spawnSync(command, args, { cwd: folder, input: bytes, env });
  expect(status, `${tool}: ${stdout}${stderr}\n${Buffer.from(bytes).toString('latin1').slice(0, 2000)}`).toBe(
    0,
  );
}

export const asText = (files) =>
  Object.fromEntries([...files].map(([path, bytes]) => [path, Buffer.from(bytes).toString('latin1')]));

/** Applies patches in order to a copy of `original` with each tool, and expects `wanted`. */
export function expectPatchesToGive(original, patches, wanted) {
  expect(patchTools).not.toEqual([]);
  for (const tool of patchTools) {
    const folder = writeFiles(scratchFolder(), Object.fromEntries(original));
    for (const bytes of patches) applyPatch(tool, folder, bytes);
    expect(asText(readSourceFiles(folder)), tool).toEqual(asText(wanted));
  }
}

export function readZip(file) {
  const entries = unzipSync(readFileSync(file));
  const under = (folder) =>
    new Map(
      Object.entries(entries).flatMap(([name, bytes]) =>
        name.startsWith(folder) ? [[name.slice(folder.length), bytes]] : [],
      ),
    );
  return { entries, files: under('files/'), patches: under('patches/') };
}

/** A Word file's text, a line for each paragraph. */
export function reportText(file) {
  const xml = Buffer.from(unzipSync(readFileSync(file))['word/document.xml']).toString();
  return xml
    .replaceAll('</w:p>', '\n')
    .replace(/<[^>]*>/g, '')
    .replaceAll('&quot;', '"')
    .replaceAll('&gt;', '>')
    .replaceAll('&lt;', '<');
}
