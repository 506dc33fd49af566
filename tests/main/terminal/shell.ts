// A real shell behind `ide161 serve`, driven through the protocol as a window would.
import { stripVTControlCharacters } from 'node:util';
import { expect } from 'vitest';
import { scratchFolder } from '../../support/folders';
import { serve } from '../../support/server';

/** `env` is added to the workbench's environment. The shell has an empty home unless that names one. */
export async function openShell(folder, program, { env = {}, isDrawing = true } = {}) {
  const own = {
    IDE161_SHELL: program,
    HOME: scratchFolder(),
    ZDOTDIR: undefined,
    XDG_CONFIG_HOME: undefined,
  };
  const client = await serve([folder], { env: { ...own, ...env } });
  let output = '';
  client.socket.on('message', (data) => {
    const { event, payload } = JSON.parse(data);
    if (event !== 'terminal.output') return;
    output += payload.text;
    if (isDrawing) void client.call('terminal.shown', { id: payload.id, length: payload.text.length });
  });
  const { id } = await client.call('terminal.open', { columns: 200, rows: 24 });
  const screen = () => stripVTControlCharacters(output);
  const type = (text) => client.call('terminal.type', { id, text });
  const sees = (pattern) => expect.poll(screen, { interval: 20 }).toMatch(pattern);

  /** Runs one line, and answers with its exit code and what it printed. */
  async function run(line) {
    output = '';
    await type(`${line}; echo "[ended ${program === 'fish' ? '$status' : '$?'}]"\r`);
    await sees(/\[ended \d+\]/);
    return { code: Number(/\[ended (\d+)\]/.exec(screen())[1]), text: screen() };
  }
  return { ...client, id, screen, type, sees, run };
}
