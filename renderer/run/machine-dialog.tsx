// The machine that the kernel boots on: memory, processors, random seed and disks.
import { HardDrive } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import type { DiskInfo } from '../../main/protocol/machine';
import { askText, useSubmission } from '../shell/dialogs';
import { messageOf } from '../shell/notifications';
import { Button } from '../widgets/button';
import { Dialog } from '../widgets/dialog';
import { Select, TextField, type SelectOption } from '../widgets/fields';
import { formatBytes } from '../widgets/format';
import { Banner } from '../widgets/states';
import { useProject } from '../workbench/app-state';
import { call } from '../workbench/connection';
import { configure } from './run';

const ramSizes = [256, 512, 1024, 2048, 4096, 8192, 16384, 32768, 65536].map((kibibytes) => kibibytes * 1024);
const cpuCounts = [1, 2, 3, 4, 6, 8, 16, 32];
const maxSeed = 0xffffffff;

/** A value that was set by other means stays on the list. */
function optionsFor(
  usual: number[],
  current: number | undefined,
  describe: (value: number) => string,
): SelectOption[] {
  const values = [...new Set([...usual, current ?? usual[0]])].sort((a, b) => a - b);
  return [
    { value: '', label: 'As in sys161.conf' },
    ...values.map((value) => ({ value: String(value), label: describe(value) })),
  ];
}

function Disks(): ReactNode {
  const [disks, setDisks] = useState<DiskInfo[]>();
  const [news, setNews] = useState<{ tone: 'success' | 'error'; text: string }>();
  useEffect(() => {
    call('machine.disks').then(setDisks, (error: unknown) =>
      setNews({ tone: 'error', text: messageOf(error) }),
    );
  }, []);
  const format = ({ file, device }: DiskInfo): Promise<unknown> =>
    askText({
      title: `Format ${file} as SFS?`,
      label: 'Volume name',
      initial: device.replace('lhd', 'disk'),
      hint: 'The machine stops, and all that is on this disk is erased for good.',
      action: 'Erase and Format',
      danger: true,
      submit: async (volume) =>
        setNews({ tone: 'success', text: await call('machine.formatDisk', { file, volume }) }),
    });
  return (
    <section className="field" aria-label="Disks">
      <h3 className="field-title">Disks</h3>
      {disks?.map((disk) => (
        <div key={disk.file} className="button-row">
          <HardDrive size={15} className="muted" />
          <code>{disk.device}</code>
          <span className="spacer truncate muted">{disk.file}</span>
          <Button small aria-label={`Format ${disk.file} as SFS`} onClick={() => format(disk)}>
            Format as SFS…
          </Button>
        </div>
      ))}
      {disks?.length === 0 && (
        <p className="field-note muted">
          There are none. A kernel with a disk driver gets two when it first runs, and more can be listed in
          .ide161/root/sys161.conf.
        </p>
      )}
      {news && <Banner tone={news.tone}>{news.text}</Banner>}
    </section>
  );
}

export function MachineDialog({ close }: { close(): void }): ReactNode {
  const { settings, family } = useProject();
  const [ram, setRam] = useState(String(settings.ramBytes ?? ''));
  const [cpus, setCpus] = useState(String(settings.cpus ?? ''));
  const [seed, setSeed] = useState(String(settings.seed ?? ''));
  const { busy, error, submit } = useSubmission();
  const isSeedValid = /^\d*$/.test(seed.trim()) && Number(seed) <= maxSeed;
  const hasOneCpu = family === '1.11' && !settings.cpus;
  const save = async (): Promise<void> => {
    const numberOf = (text: string): number | null => (text.trim() === '' ? null : Number(text));
    await configure({ ramBytes: numberOf(ram), cpus: numberOf(cpus), seed: numberOf(seed) });
    close();
  };
  return (
    <Dialog
      title="Machine Settings"
      onClose={close}
      onSubmit={() => isSeedValid && submit(save)}
      footer={
        <>
          <span className="spacer muted field-note">They apply from the next run.</span>
          <Button onClick={close}>Cancel</Button>
          <Button type="submit" variant="primary" disabled={busy || !isSeedValid}>
            Save
          </Button>
        </>
      }
    >
      <div className="field-pair">
        <Select
          label="RAM"
          value={ram}
          options={optionsFor(ramSizes, settings.ramBytes, formatBytes)}
          onChange={setRam}
        />
        <Select
          label="CPUs"
          value={hasOneCpu ? '1' : cpus}
          disabled={hasOneCpu}
          hint={hasOneCpu && 'OS/161 1.11 runs on one.'}
          options={optionsFor(cpuCounts, settings.cpus, String)}
          onChange={setCpus}
        />
      </div>
      <TextField
        label="Random seed"
        inputMode="numeric"
        placeholder="As in sys161.conf"
        hint="The same seed gives the same random numbers and the same order of CPUs. Try others to shake out a race."
        error={isSeedValid ? undefined : `Type a whole number from 0 to ${maxSeed}, or leave it empty.`}
        value={seed}
        onChange={setSeed}
      />
      <Disks />
      {error && <Banner tone="error">{error}</Banner>}
    </Dialog>
  );
}
