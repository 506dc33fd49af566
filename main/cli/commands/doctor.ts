import { resolve } from 'node:path';
import { examine } from '../../doctor/examine';
import { exitCodes, type AddCommand } from '../command';
import { startingFolder } from '../starting-folder';

const marks = { ok: 'ok     ', limited: 'limited', broken: 'BROKEN ' };

const addDoctor: AddCommand = (program) => {
  program
    .command('doctor')
    .description('say what is missing from this installation, and how to mend it')
    .argument('[dir]', 'a project to check as well')
    .action(async (dir?: string) => {
      const folder = startingFolder(dir);
      for await (const { subject, state, detail } of examine(folder && resolve(folder))) {
        console.log(`${marks[state]}  ${subject}: ${detail}`);
        if (state === 'broken') process.exitCode = exitCodes.unusableInput;
      }
    });
};

export default addDoctor;
