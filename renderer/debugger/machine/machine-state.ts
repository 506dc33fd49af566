import { create } from 'zustand';
import { showPanel } from '../../api';

export const machineViews = ['Disassembly', 'Registers', 'Memory', 'TLB'] as const;
export type MachineView = (typeof machineViews)[number];

export const useMachinePanel = create<{ view: MachineView; address: string; offset: number }>(() => ({
  view: 'Disassembly',
  address: '$sp',
  offset: 0,
}));

export const digits = (value: number, count: number): string => value.toString(16).padStart(count, '0');
export const hex = (word: number): string => `0x${digits(word, 8)}`;

export function showMachineView(view: MachineView): void {
  useMachinePanel.setState({ view });
  showPanel('cpu');
}

/** `address` is a C expression. */
export function showMemory(address: string): void {
  useMachinePanel.setState({ address, offset: 0 });
  showMachineView('Memory');
}
