import { addSys161Command } from '../../machine/sys161-command';
import type { AddCommand } from '../command';

const addCommand: AddCommand = (program) => addSys161Command(program, 'sys161');

export default addCommand;
