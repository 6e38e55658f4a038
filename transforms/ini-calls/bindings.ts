import type { Identifier, Node } from '@babel/types';
import { propertyName, type Syntax } from './syntax';

/** A declared name. */
export interface Binding {
  name: string;
  /** The declarator or import that declares the name. For a parameter, function or class, it is that node itself. */
  declaration: Node;
  /**
   * The part of the declaration that declares only this name: a specifier, a pattern's property, or the name itself.
   */
  part: Node;
  /**
   * The chain of properties that a pattern takes the value from. Absent if a default or a rest element obscures the
   * chain.
   */
  members: string[] | undefined;
  references: Node[];
  isReassigned: boolean;
  isExported: boolean;
  /** The value of a variable that is declared without a value, and is then assigned exactly once. */
  lateValue?: Node;
}

export const FUNCTION =
  /^(Function(Declaration|Expression)|ArrowFunctionExpression|(Object|Class|ClassPrivate)Method)$/;
const VAR_SCOPE = /^(Program|StaticBlock|TSModuleBlock)$/;
const BLOCK_SCOPE = /^(BlockStatement|For(In|Of)?Statement|SwitchStatement)$/;

/** Which declaration each name refers to. jscodeshift's own scopes know functions but not blocks. */
export class Bindings {
  readonly all: Binding[] = [];
  readonly syntax: Syntax;
  private readonly scopes = new Map<Node, Map<string, Binding>>();
  private readonly declaredNames = new Set<Node>();
  private readonly referents = new Map<Node, Binding>();

  constructor(syntax: Syntax) {
    this.syntax = syntax;
    for (const node of syntax.nodes) this.declareNamesOf(node);
    for (const node of syntax.nodes) {
      if (node.type !== 'Identifier' && node.type !== 'JSXIdentifier') continue;
      const binding = this.isReference(node) ? this.lookUp(node.name, node) : undefined;
      if (!binding) continue;
      binding.references.push(node);
      this.referents.set(node, binding);
    }
    for (const node of syntax.nodes) this.markAssignedNamesOf(node);
  }

  of(reference: Node): Binding | undefined {
    return this.referents.get(reference);
  }

  lookUp(name: string, from: Node): Binding | undefined {
    for (let node: Node | undefined = from; node; node = this.syntax.parentOf(node)) {
      const binding = this.scopes.get(node)?.get(name);
      if (binding) return binding;
    }
    return undefined;
  }

  /** The value of a name that is never assigned again. */
  initializerOf(reference: Node): Node | undefined {
    const binding = this.of(reference);
    const isPlain = binding?.declaration.type === 'VariableDeclarator' && binding.members?.length === 0;
    if (!isPlain) return undefined;
    return binding.isReassigned
      ? binding.lateValue
      : ((binding.declaration as { init?: Node }).init ?? undefined);
  }

  private declareNamesOf(node: Node): void {
    const parent = this.syntax.parentOf(node);
    if (node.type === 'VariableDeclarator' && parent?.type === 'VariableDeclaration') {
      const isExported = this.syntax.parentOf(parent)?.type === 'ExportNamedDeclaration';
      this.declare(node.id, node, this.scopeAround(parent, parent.kind !== 'var'), isExported);
    } else if (node.type === 'ImportDeclaration') {
      for (const specifier of node.specifiers) {
        const members =
          specifier.type === 'ImportSpecifier' ? [propertyName(specifier.imported, false) ?? ''] : [];
        this.add(
          specifier.local,
          { declaration: node, part: specifier, members },
          this.scopeAround(node, true),
        );
      }
    } else if (node.type === 'CatchClause' && node.param) {
      this.declare(node.param, node, node);
    } else if (
      /^((Function|Class)(Declaration|Expression)|TS(Enum|ImportEquals)Declaration)$/.test(node.type)
    ) {
      const { id } = node as { id?: Node | null };
      const scope = node.type.endsWith('Expression') ? node : this.scopeAround(node, true);
      if (id) this.declare(id, node, scope, parent?.type.startsWith('Export'));
    }
    if (FUNCTION.test(node.type))
      for (const param of (node as { params: Node[] }).params) this.declare(param, node, node);
  }

  private declare(pattern: Node, declaration: Node, scope: Node, isExported = false): void {
    visitPattern(pattern, pattern, [], (id, part, members) => {
      this.add(id, { declaration, part, members }, scope).isExported ||= isExported;
    });
  }

  private add(
    id: Identifier,
    origin: Pick<Binding, 'declaration' | 'part' | 'members'>,
    scope: Node,
  ): Binding {
    this.declaredNames.add(id);
    const names = this.scopes.get(scope) ?? new Map<string, Binding>();
    this.scopes.set(scope, names);
    const earlier = names.get(id.name);
    if (earlier) return Object.assign(earlier, { isReassigned: true });
    const binding = { name: id.name, ...origin, references: [], isReassigned: false, isExported: false };
    names.set(id.name, binding);
    this.all.push(binding);
    return binding;
  }

  private scopeAround(node: Node, blocksCount: boolean): Node {
    const parent = this.syntax.parentOf(node);
    if (!parent) return node;
    const { type } = parent;
    const isScope = FUNCTION.test(type) || VAR_SCOPE.test(type) || (blocksCount && BLOCK_SCOPE.test(type));
    return isScope ? parent : this.scopeAround(parent, blocksCount);
  }

  private markAssignedNamesOf(node: Node): void {
    const isLoop = node.type === 'ForInStatement' || node.type === 'ForOfStatement';
    const target =
      node.type === 'AssignmentExpression' || isLoop
        ? node.left
        : node.type === 'UpdateExpression' && node.argument;
    if (!target) return;
    visitPattern(target, target, [], (id) => {
      const binding = this.of(id);
      if (!binding) return;
      const isPlain = node.type === 'AssignmentExpression' && node.operator === '=' && target === id;
      const isLate = isPlain && !binding.isReassigned && this.startsEmpty(binding) && this.isStatement(node);
      binding.lateValue = isLate ? node.right : undefined;
      binding.isReassigned = true;
      if (isLate) binding.references = binding.references.filter((reference) => reference !== id);
    });
  }

  private startsEmpty({ declaration }: Binding): boolean {
    const around = this.syntax.parentOf(this.syntax.parentOf(declaration) ?? declaration);
    return declaration.type === 'VariableDeclarator' && !declaration.init && !around?.type.startsWith('For');
  }

  private isStatement(node: Node): boolean {
    return this.syntax.parentOf(node)?.type === 'ExpressionStatement';
  }

  private isReference(node: Node): boolean {
    if (this.declaredNames.has(node)) return false;
    const parent = (this.syntax.parentOf(node) ?? {}) as Record<string, unknown>;
    if (parent.value === node || parent.local === node) return true;
    if (parent.key === node || parent.property === node) return parent.computed === true;
    if (parent.right === node) return parent.type !== 'TSQualifiedName';
    return ![parent.imported, parent.exported, parent.label, parent.meta].includes(node);
  }
}

type Visit = (id: Identifier, part: Node, members: string[] | undefined) => void;

function visitPattern(pattern: Node | null, part: Node, members: string[] | undefined, visit: Visit): void {
  switch (pattern?.type) {
    case 'Identifier':
      return visit(pattern, part, members);
    case 'ObjectPattern':
      for (const property of pattern.properties) {
        const name =
          property.type === 'ObjectProperty' ? propertyName(property.key, property.computed) : undefined;
        const value = property.type === 'ObjectProperty' ? property.value : property;
        visitPattern(value, property, members && name !== undefined ? [...members, name] : undefined, visit);
      }
      return;
    case 'ArrayPattern':
      return pattern.elements.forEach((element) => visitPattern(element, part, undefined, visit));
    case 'AssignmentPattern':
      return visitPattern(pattern.left, part, undefined, visit);
    case 'RestElement':
      return visitPattern(pattern.argument, part, undefined, visit);
    case 'TSParameterProperty':
      return visitPattern(pattern.parameter, part, undefined, visit);
  }
}
