import { Pause } from 'lucide-react';
import type { ReactNode } from 'react';
import { EmptyState, moveFocusByKey } from '../../api';
import { useDebug } from '../debug-state';
import { Disassembly } from './disassembly';
import { machineViews, showMachineView, useMachinePanel } from './machine-state';
import { Memory } from './memory';
import { Registers } from './registers';
import { Tlb } from './tlb';

const components = { Disassembly, Registers, Memory, TLB: Tlb };

export function MachinePanel({ visible }: { visible: boolean }): ReactNode {
  const view = useMachinePanel((panel) => panel.view);
  const isStopped = useDebug(({ shown }) => shown !== null);
  const Component = components[view];
  return (
    <div className="machine-panel">
      <div
        role="tablist"
        aria-label="Machine views"
        aria-orientation="vertical"
        onKeyDown={(event) => moveFocusByKey(event, '[role=tab]', 'vertical')?.click()}
      >
        {machineViews.map((each) => (
          <button
            key={each}
            role="tab"
            className="row"
            aria-selected={each === view}
            tabIndex={each === view ? 0 : -1}
            onClick={() => showMachineView(each)}
          >
            {each}
          </button>
        ))}
      </div>
      <div className="scroll" role="tabpanel" aria-label={view} tabIndex={0}>
        {visible && isStopped && <Component />}
        {!isStopped && (
          <EmptyState icon={Pause} title="The machine is running">
            Pause it, or wait for a breakpoint.
          </EmptyState>
        )}
      </div>
    </div>
  );
}
