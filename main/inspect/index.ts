// Reads a stopped machine with debug information. It runs beside the machine, in an extension:
//
//     const inspector = Inspector.of(context);               // cheap: nothing is read until asked for
//     const frames = inspector.backtrace(stop.cpu);          // or of one of inspector.threads()
//     frames[0].name, .position, .executable?.path, .user, .trap, .frameAddress, .registers
//     for (const { name, value } of frames[0].locals()) show(name, formatValue(value), childrenOf(value));
//     frames[1].evaluate('tf->tf_v0 == 32').isTrue();        // a mistake throws a UserError
//     frames[0].evaluate('curthread->t_name').address;       // with .size, what a watchpoint needs
//     inspector.memory(stop.cpu).read(address, 16);          // and .word, .text, .translate
//     inspector.program(stop.cpu)?.path;                     // 'testbin/palin', known by its code
//     inspector.glance(stop.cpu).activations();              // a quick walk, for stepping
//     inspector.programs.all(), inspector.kernel.info;       // a DebugInfo each, to place breakpoints
//
// Frames, values, threads and memories are good only until the machine runs again.
export { type Glance, Inspector, type InspectorSetup, type Subject } from './inspector';
export type { Kernel } from './kernel';
export { kseg0, type Memory } from './memory/memory';
export type { Executable } from './memory/programs';
export type { Frame, NamedValue } from './stack/frame';
export { frameRuleAt, frameRulesOf } from './stack/frame-rules';
export { effectAt, effectOf, Register } from './stack/instructions';
export type { Activation, Trap } from './stack/unwind';
export type { KernelThread } from './threads/threads';
export type { Wait } from './threads/waits';
export { type Child, childrenOf, formatValue, hasChildren, quote } from './values/format';
export { ifReadable, Value } from './values/value';
export { isLibrary, Sources } from './sources';
