import type { DeviceType } from '../bus/device';
import { disk } from './disk';
import { emufs } from './emufs';
import { random } from './random';
import { serial } from './serial';
import { timer } from './timer';
import { trace } from './trace';

/** The cards, by their names in `sys161.conf`. */
export const deviceTypes = new Map<string, DeviceType>(
  Object.entries({ serial, emufs, disk, random, timer, trace }),
);

/** System/161 knows these names too. */
export const missingDevices = new Map([
  ['nic', 'IDE/161 does not emulate the network card'],
  ['screen', 'neither IDE/161 nor System/161 implements the screen device'],
]);
