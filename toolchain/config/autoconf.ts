// Writes autoconf.h and autoconf.c, which probe for a config's devices at boot. The names of the
// functions and the lines printed are the interface that drivers and course notes rely on.
import type { DeviceUse } from './devices';

type Attached = Extract<DeviceUse, { kind: 'attached' }>;

const softc = (device: string): string => `struct ${device}_softc`;
const unique = (lines: string[]): string[] => [...new Set(lines)];
const scanner = (device: string): string => `void autoconf_${device}(${softc(device)} *self, int self_unit)`;
const prober = ({ device, bus }: Attached): string => `probe_${device}_on_${bus.device}`;

function prototypes(use: DeviceUse): string[] {
  const { device } = use;
  if (use.kind !== 'attached') {
    return [
      use.kind === 'root' ? `${scanner(device)};` : `${softc(device)} *pseudoattach_${device}(int unit);`,
    ];
  }
  return [
    `${softc(device)} *attach_${device}_to_${use.bus.device}(int unit, ${softc(use.bus.device)} *parent);`,
    `int config_${device}(${softc(device)} *self, int unit);`,
  ];
}

export function autoconfHeader(uses: DeviceUse[]): string {
  return [
    '#ifndef IDE161_AUTOCONF_H',
    '#define IDE161_AUTOCONF_H',
    ...unique(uses.map(({ device }) => `${softc(device)};`)),
    ...unique(uses.flatMap(prototypes)),
    'void pseudoconfig(void);',
    '#endif\n',
  ].join('\n');
}

function probeFunction(use: Attached): string {
  const { device, bus } = use;
  return `
static int ${prober(use)}(int unit, ${softc(bus.device)} *parent, int parent_unit)
{
	${softc(device)} *found = attach_${device}_to_${bus.device}(unit, parent);
	int trouble;

	if (!found) return 0;
	kprintf("${device}%d at ${bus.device}%d", unit, parent_unit);
	trouble = config_${device}(found, unit);
	if (trouble) {
		kprintf(": %s\\n", strerror(trouble));
		return 0;
	}
	kprintf("\\n");
	${device}_count = unit + 1;
	autoconf_${device}(found, unit);
	return 1;
}`;
}

function probeStatement(use: Attached): string {
  const probe = (unit: string): string => `${prober(use)}(${unit}, self, self_unit)`;
  const count = `${use.device}_count`;
  const statement =
    use.unit === '*'
      ? `while (${probe(count)}) continue;`
      : `if (${count} <= ${use.unit}) ${probe(use.unit)};`;
  return use.bus.unit === '*' ? `\t${statement}` : `\tif (self_unit == ${use.bus.unit}) { ${statement} }`;
}

function pseudoStatement({ device, unit }: DeviceUse): string {
  return `	{
		${softc(device)} *made = pseudoattach_${device}(${unit});
		if (made) {
			kprintf("${device}${unit} (virtual)\\n");
			autoconf_${device}(made, ${unit});
		}
	}`;
}

export function autoconfSource(uses: DeviceUse[]): string {
  const attached = uses.filter((use) => use.kind === 'attached');
  const scanners = unique(uses.map(({ device }) => device)).flatMap((device) => [
    `\n${scanner(device)}\n{\n\t(void)self;\n\t(void)self_unit;`,
    ...attached.filter(({ bus }) => bus.device === device).map(probeStatement),
    '}',
  ]);
  return [
    '#include <types.h>',
    '#include <lib.h>',
    '#include "autoconf.h"',
    ...unique(uses.filter(({ kind }) => kind !== 'root').map(({ device }) => `static ${scanner(device)};`)),
    ...unique(attached.map(({ device }) => `static int ${device}_count;`)),
    ...unique(attached.map(probeFunction)),
    ...scanners,
    '\nvoid pseudoconfig(void)\n{',
    ...uses.filter(({ kind }) => kind === 'pseudo').map(pseudoStatement),
    '}\n',
  ].join('\n');
}
