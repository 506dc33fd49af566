import { join } from 'node:path';
import { expect } from 'vitest';
import { runGdb, startSys161 } from './gdb';

/** The two differ in how they show NULL, and in how much of a struct or a string. */
const comparable = (value) =>
  /^[{"]/.test(value)
    ? 'whole'
    : value
        .replace(/^NULL$/, '0x0')
        .split(/ (?!out)/)[0]
        .replace(/^0x\w+$/, Number);

async function windowFrames(ide, { file, line, condition, program = null, steps }) {
  await ide.call('debugger.setBreakpoints', [{ file, line, condition }]);
  let stop = await ide.until('machine.run', { program, debug: true });
  await ide.breakAt();
  const found = [];
  for (let step = 0; step <= steps; step++) {
    if (step > 0) stop = await ide.move('over');
    // gdb goes no further than the first frame of assembly.
    for (const [frame, { name, source }] of stop.frames.entries()) {
      if (source && !source.file.match(/\.[ch]$/)) break;
      if (!source) continue;
      const rows = await ide.values('locals', { thread: null, frame });
      found.push({
        place: `${name} ${source.file}:${source.line}`,
        values: rows.map((row) => [row.name, row.value]),
      });
    }
  }
  await ide.call('machine.stop');
  return found;
}

async function gdbFrames(root, { file, line, condition, program, steps }) {
  const machine = await startSys161(root, '-w', '-p', '0', 'kernel');
  if (program) machine.child.stdin.write(`p ${program}\r`);
  const looks = Array.from({ length: steps + 1 }, (_, step) => [
    step > 0 ? 'next' : 'delete',
    'echo @\\n',
    'backtrace -full',
    'echo @\\n',
  ]);
  const printed = await runGdb(
    root,
    machine.address,
    `break ${file}:${line}${condition ? ` if ${condition}` : ''}`,
    'continue',
    ...looks.flat(),
  );
  const listings = printed.split(/^@\n/m).filter((_, index) => index % 2);
  return listings
    .flatMap((listing) => listing.split(/^#\d+ +(?:0x\w+ in )?/m))
    .flatMap((text) => {
      const [, name, parameters, place, locals] =
        /^(\w+) \((.*)\) at (?:\.\/)?(\S+\.[ch]:\d+)\n([^]*)/.exec(text) ?? [];
      // The window links only to files that it can open.
      if (!name || place.includes('/.generated/')) return [];
      const named = [
        ...parameters.matchAll(/(?:^|, )(\w+)=(?:\w+@entry=)?([^,]*)/g),
        ...locals.matchAll(/^ +(\w+) = (.*)/gm),
      ];
      return {
        place: `${name} ${place}`,
        values: named.map(([, key, value]) => [key, value]).filter(([key]) => !key.startsWith('__')),
      };
    });
}

/**
 * Stops the window's debugger and gdb at one line of the same kernel, and requires the same frames, lines,
 * arguments and locals of both, there and after each of some steps. `except` names variables that are not set yet.
 */
export async function expectAgreement(ide, { except = [], ...scenario }) {
  const digest = (frames) =>
    frames.map(({ place, values }) => ({
      place,
      values: Object.fromEntries(
        values.filter(([name]) => !except.includes(name)).map(([name, value]) => [name, comparable(value)]),
      ),
    }));
  const ours = digest(await windowFrames(ide, scenario));
  expect(ours.flatMap(({ values }) => Object.keys(values)).length).toBeGreaterThan(5);
  expect(ours).toEqual(digest(await gdbFrames(join(ide.folder, '.ide161', 'root'), scenario)));
}
