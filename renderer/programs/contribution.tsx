import type { NewProgram } from '../../main/protocol/programs';
import { call, openLocation, selectProgram, showDialog, type Contribution } from '../api';
import { NewProgramDialog } from './new-program-dialog';

const title = 'New User Program…';

async function newProgram(): Promise<void> {
  const start = await call('programs.preview', { name: '' });
  const program = await showDialog<NewProgram>((close) => <NewProgramDialog start={start} close={close} />);
  if (!program) return;
  await selectProgram(program.path);
  await openLocation({ file: program.source });
}

export default {
  commands: [{ id: 'programs.new', title, menu: { name: 'File', group: 10 }, run: newProgram }],
  treeActions: [
    { title, when: ({ path }) => /^((user|userland)\/)?testbin$|^$/.test(path), run: newProgram },
  ],
} satisfies Contribution;
