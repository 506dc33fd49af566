import type { CreateExtension, Extension, ExtensionContext } from './extension-api';

const modules = import.meta.glob<CreateExtension>('../*/extension.ts', { import: 'default' });

/** Loads those that were given options, and no others. */
export async function loadExtensions(
  wanted: Record<string, unknown>,
  contextFor: (name: string) => ExtensionContext,
  loaded: Map<string, Extension>,
): Promise<void> {
  for (const [name, options] of Object.entries(wanted)) {
    if (options === undefined) continue;
    const load = modules[`../${name}/extension.ts`];
    if (!load) throw new Error(`There is no main/${name}/extension.ts`);
    loaded.set(name, await (await load())(contextFor(name), options));
  }
}
