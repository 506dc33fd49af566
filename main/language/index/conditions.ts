// Chooses among the definitions in the arms of an #if, when it tests one of the config's options or the side.
import type { Declaration } from '../syntax/declaration';
import type { Branch, Directive } from '../syntax/directives';
import { isGenerated, type Side } from './layout';
import type { SourceIndex } from './source-index';

/** Undefined when only the preprocessor could tell. */
function holds(index: SourceIndex, { keyword, rest }: Directive, side: Side): boolean | undefined {
  const [, not, defined, name] = /^(!?)\s*(defined\b[\s(]*)?(\w+)[\s)]*$/.exec(rest) ?? [];
  const option = index.named(name).find(({ path }) => isGenerated(path));
  let truth: boolean | undefined;
  if (name === '_KERNEL') truth = side === 'kernel';
  else if (option && (defined || keyword.endsWith('def'))) truth = true;
  else if (option)
    truth = index.files.get(option.path)?.code.slice(option.bodyFrom, option.to).trim() !== '0';
  return truth === undefined ? undefined : truth !== (not === '!' || keyword === 'ifndef');
}

function isSkipped(index: SourceIndex, branch: Branch, side: Side): boolean {
  for (let earlier = branch.previous; earlier; earlier = earlier.previous) {
    if (holds(index, earlier.opening, side)) return true;
  }
  return holds(index, branch.opening, side) === false;
}

/** A declaration that is switched off stays, unless its file has another to take its place. */
export function withoutSwitchedOff(
  index: SourceIndex,
  declarations: Declaration[],
  side: Side,
): Declaration[] {
  const isOff = ({ path, nameFrom }: Declaration): boolean =>
    index.files
      .get(path)
      ?.branches.some(
        (branch) => branch.from <= nameFrom && nameFrom < branch.to && isSkipped(index, branch, side),
      ) ?? false;
  const off = new Set(declarations.filter(isOff));
  const isReplaced = ({ path, isDefinition }: Declaration): boolean =>
    declarations.some(
      (other) => other.path === path && other.isDefinition === isDefinition && !off.has(other),
    );
  return declarations.filter((declaration) => !off.has(declaration) || !isReplaced(declaration));
}
