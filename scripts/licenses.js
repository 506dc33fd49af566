// Gathers the licences of all that ships with the app into out/THIRD-PARTY-LICENSES.txt.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';

const at = (path) => new URL(`../${path}`, import.meta.url);
const read = (path) => readFileSync(at(path), 'utf8');

/** Shipped as files of their own, so the bundler's lists miss them. */
function shippedBeside() {
  const names = ['node-pty', 'tree-sitter-c', `@zigc/${process.platform}-${process.arch}`];
  return names
    .filter((name) => existsSync(at(`node_modules/${name}/LICENSE`)))
    .map((name) => {
      const { version, license } = JSON.parse(read(`node_modules/${name}/package.json`));
      return { name, version, identifier: license, text: read(`node_modules/${name}/LICENSE`) };
    });
}

const compilerNotice = `The compiler is the Zig binary: MIT licence, copyright the Zig contributors, https://ziglang.org.
It contains Clang, LLD and LLVM: Apache License 2.0 with LLVM Exceptions, https://llvm.org/LICENSE.txt.
The desktop app has the licences of Electron and Chromium in its own folder.
The Apache License 2.0 follows.`;

export function writeLicenses() {
  const bundled = ['main', 'renderer'].flatMap((part) => JSON.parse(read(`out/${part}/licenses.json`)));
  const packages = new Map(
    [...bundled, ...shippedBeside()].map((entry) => [`${entry.name} ${entry.version}`, entry]),
  );
  const sections = [...packages]
    .sort(([a], [b]) => a.localeCompare(b))
    .map(([title, { identifier, text = '' }]) => `${title} (${identifier})\n\n${text.trim()}`);
  // The compiler's package has no copy of that licence. TypeScript's is the plain text.
  const compiler = `${compilerNotice}\n\n${read('node_modules/typescript/LICENSE.txt').trim()}`;
  writeFileSync(
    at('out/THIRD-PARTY-LICENSES.txt'),
    `${[compiler, ...sections].join(`\n\n${'='.repeat(80)}\n`)}\n`,
  );
}
