// Public trees, from the folder in IDE161_TREES. All of them take minutes, so those need IDE161_ALL_TREES=1 as well.
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { examineTree } from '../../../main/trees/examine';
import { Builder } from '../../../toolchain';
import { scratchFolder } from '../../support/folders';
import { hasTree } from '../../support/projects';
import { boot } from '../../toolchain/trees';

const treeNamed = (name) => join(process.env.IDE161_TREES, name);

test.skipIf(!hasTree('FFieryL'))("another year's answer to the assignment prints 1 to 5", async () => {
  const builder = new Builder({ sourceDir: treeNamed('FFieryL'), stateDir: scratchFolder() });
  const output = await boot(await builder.build({ programs: ['testbin/testA'] }), ['p testbin/testA']);
  expect(output.slice(output.indexOf('p testbin/testA'))).toMatch(/1[^]*2[^]*3[^]*4[^]*5/);
});

describe.skipIf(!process.env.IDE161_ALL_TREES).each([
  ['release', 'ASST0', /^Passes$/],
  ['FFieryL', 'ASST2', /^Passes$/],
  ['erikfgarcia', 'ASST2', /^Passes; palin, forktest, matmult/],
  ['smukherj1', 'ASST3', /^Passes; palin, forktest, matmult, sort$/],
  ['tech4me', 'ASST3', /^Passes; .*forktest, matmult, sort$/],
  ['R-Song', 'ASST4', /Past that: km1, palin, forktest/],
  ['devon-thyne', 'ASST2', /hangs before it prints anything/],
  ['rbui', 'ASST0', /merge markers in 13 files/],
  ['ops-class', 'DUMBVM', /^Passes on 1 and 4 CPUs$/],
  ['ssbl', 'ASST3', /^Passes on 1 and 4 CPUs; palin, forktest, matmult, sort$/],
])('%s', (name, config, result) => {
  test.skipIf(!hasTree(name))(`gives its known result with ${config}`, { timeout: 1_200_000 }, async () => {
    const options = { programs: ['palin', 'forktest', 'matmult', 'sort'], timeoutSeconds: 120 };
    const { value } = await examineTree(treeNamed(name), scratchFolder(), options).next();
    expect(value).toMatchObject({ config, result: expect.stringMatching(result) });
  });
});
