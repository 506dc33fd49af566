// Reads every declaration out of a C syntax tree: globals, members and locals.
import type { SyntaxNode } from './c-parser';
import { declare, type BaseType, type Declaration } from './declaration';
import type { Span } from './masking';

/** Of structs in structs. C itself promises no more. */
const maxNesting = 63;

const tagKinds = { struct_specifier: 'struct', union_specifier: 'union', enum_specifier: 'enum' } as const;
const isTagNode = (type: string): type is keyof typeof tagKinds => type in tagKinds;
const nameTypes = new Set(['identifier', 'field_identifier', 'type_identifier', 'primitive_type']);
const spanOf = (node: SyntaxNode): Span => ({ from: node.startIndex, to: node.endIndex });

interface Declarator {
  name: SyntaxNode;
  /** Present when the name is a function's, rather than a pointer's to one. */
  parameters?: SyntaxNode;
}

function readDeclarator(outermost: SyntaxNode): Declarator | undefined {
  let parameters: SyntaxNode | undefined;
  for (let node: SyntaxNode | null = outermost; node;) {
    const { type } = node as SyntaxNode;
    if (nameTypes.has(type)) return node.isMissing ? undefined : { name: node, parameters };
    if (type === 'function_declarator') parameters = node.childForFieldName('parameters') ?? undefined;
    else if (type === 'pointer_declarator') parameters = undefined;
    node = node.childForFieldName('declarator') ?? node.firstNamedChild;
  }
  return undefined;
}

class Reader {
  readonly declarations: Declaration[] = [];
  private readonly membersByBody = new Map<number, Declaration[]>();
  /** Function definitions so far. Nodes arrive in source order, so only the last can hold the next. */
  private lastFunction?: Declaration;
  private lastParameters?: number;
  private nesting = 0;

  constructor(private readonly path: string) {}

  read(root: SyntaxNode): void {
    const wanted = [
      'function_definition',
      'declaration',
      'type_definition',
      'enumerator',
      'labeled_statement',
      'parameter_list',
    ];
    for (const node of root.descendantsOfType([...wanted, ...Object.keys(tagKinds)])) {
      const { type } = node;
      if (type === 'function_definition') this.readFunction(node);
      else if (type === 'enumerator') this.readNamed(node, 'name', 'enumerator', this.scopeOf(node));
      else if (type === 'labeled_statement') this.readLabel(node);
      else if (type === 'parameter_list') this.readPrototype(node);
      else if (isTagNode(type)) this.readTag(node, tagKinds[type]);
      else this.readDeclaration(node);
    }
  }

  private enclosingFunction(node: SyntaxNode): Declaration | undefined {
    const last = this.lastFunction;
    return last && node.startIndex > last.nameFrom && node.startIndex < last.end ? last : undefined;
  }

  private scopeOf(node: SyntaxNode): Span | undefined {
    const enclosing = this.enclosingFunction(node);
    if (!enclosing) return undefined;
    let block = node.parent;
    while (block && block.type !== 'compound_statement' && block.type !== 'for_statement')
      block = block.parent;
    return { from: node.startIndex, to: block?.endIndex ?? enclosing.end };
  }

  private readNamed(
    node: SyntaxNode,
    field: string,
    kind: Declaration['kind'],
    scope?: Span,
  ): Declaration | undefined {
    const name = node.childForFieldName(field);
    if (!name) return undefined;
    const declaration = { ...declare(this.path, name.text, kind, name.startIndex, spanOf(node)), scope };
    this.declarations.push(declaration);
    return declaration;
  }

  private readLabel(node: SyntaxNode): void {
    const enclosing = this.enclosingFunction(node);
    const label =
      enclosing && this.readNamed(node, 'label', 'label', { from: enclosing.to, to: enclosing.end });
    if (label) label.to = label.end = label.nameFrom + label.name.length + 1;
  }

  private readTag(node: SyntaxNode, kind: 'struct' | 'union' | 'enum'): void {
    const body = node.childForFieldName('body');
    if (!body) return;
    const tag = this.readNamed(node, 'name', kind, this.scopeOf(node));
    if (kind === 'enum') return;
    const members = this.membersOf(body);
    if (!tag) return;
    tag.members = members;
    for (const member of members) member.owner = `${kind} ${tag.name}`;
  }

  private membersOf(body: SyntaxNode): Declaration[] {
    const known = this.membersByBody.get(body.id);
    if (known || this.nesting === maxNesting) return known ?? [];
    this.nesting++;
    const members = body.namedChildren
      .filter((field) => field.type === 'field_declaration')
      .flatMap((field) => {
        const named = this.declared(field, () => 'member');
        this.declarations.push(...named);
        if (named.length > 0) return named;
        // The members of an unnamed struct or union belong to the one around it.
        const inner = this.typeOf(field);
        return inner && 'members' in inner ? inner.members : [];
      });
    this.nesting--;
    this.membersByBody.set(body.id, members);
    return members;
  }

  private typeOf(node: SyntaxNode): BaseType | undefined {
    const type = node.childForFieldName('type');
    if (type?.type === 'type_identifier') return { typedef: type.text };
    if (type?.type !== 'struct_specifier' && type?.type !== 'union_specifier') return undefined;
    const body = type.childForFieldName('body');
    if (body) return { members: this.membersOf(body) };
    const name = type.childForFieldName('name');
    return name ? { tag: name.text } : undefined;
  }

  /** One declaration for each name in `int a, *b, f(void)`. */
  private declared(node: SyntaxNode, kindOf: (declarator: Declarator) => Declaration['kind']): Declaration[] {
    const type = this.typeOf(node);
    return node.childrenForFieldName('declarator').flatMap((child) => {
      const declarator = readDeclarator(child);
      if (!declarator) return [];
      const { text, startIndex } = declarator.name;
      return { ...declare(this.path, text, kindOf(declarator), startIndex, spanOf(node)), type };
    });
  }

  private readDeclaration(node: SyntaxNode): void {
    const isTypedef = node.type === 'type_definition';
    const storage = storageOf(node);
    const scope = this.scopeOf(node);
    const kindOf = ({ parameters }: Declarator): Declaration['kind'] =>
      isTypedef ? 'typedef' : parameters ? 'function' : 'variable';
    for (const declaration of this.declared(node, kindOf)) {
      declaration.isDefinition = declaration.kind !== 'function' && !storage.includes('extern');
      declaration.isExported =
        !isTypedef && !storage.includes('static') && !(scope && declaration.isDefinition);
      declaration.scope = scope && { from: declaration.nameFrom, to: scope.to };
      this.declarations.push(declaration);
    }
  }

  private readFunction(node: SyntaxNode): void {
    const [declaration] = this.declared(node, () => 'function');
    const outermost = node.childForFieldName('declarator');
    const parameters = outermost && readDeclarator(outermost)?.parameters;
    if (!parameters) return;
    declaration.to = outermost.endIndex;
    declaration.isExported = !storageOf(node).includes('static');
    this.declarations.push(declaration);
    this.lastFunction = declaration;
    this.lastParameters = parameters.id;
    this.readParameters(parameters, declaration.end);
  }

  /** Its names mean nothing outside it, but must not be taken for globals. */
  private readPrototype(list: SyntaxNode): void {
    if (list.id !== this.lastParameters) this.readParameters(list, list.endIndex);
  }

  private readParameters(list: SyntaxNode, scopeEnd: number): void {
    for (const parameter of list.namedChildren.flatMap((child) => this.declared(child, () => 'parameter'))) {
      this.declarations.push({ ...parameter, scope: { from: parameter.nameFrom, to: scopeEnd } });
    }
  }
}

function storageOf(node: SyntaxNode): string[] {
  return node.namedChildren.filter(({ type }) => type === 'storage_class_specifier').map(({ text }) => text);
}

export function readCDeclarations(path: string, root: SyntaxNode): Declaration[] {
  const reader = new Reader(path);
  reader.read(root);
  return reader.declarations;
}
