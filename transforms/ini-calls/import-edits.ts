import type { Node } from '@babel/types';
import type { Binding } from './bindings';
import {
  addingAfter,
  removingBindings,
  removingDeclaration,
  tomlImportLike,
  TOML_PACKAGE,
} from './declarations';
import { replacing, type Edit } from './edits';
import { originOfBinding } from './origins';
import type { Program } from './program';
import { endOf, startOf, unwrap } from './syntax';
import type { ParseCall } from './uses';

/** Points each call at @iarna/toml, imports that as `ini` was imported, and drops what is no longer used. */
export function importEdits(calls: ParseCall[], program: Program): Edit[] {
  const { bindings, syntax } = program;
  const unused = unusedBindings(calls, program);
  const takenNames = new Set(syntax.nodes.map((node) => (node.type === 'Identifier' ? node.name : '')));
  const edits: Edit[] = [];
  /** For each declaration that imports `ini`, the import that is added for it. */
  const added = new Map<Node, { callee: string; text: string }>();

  for (const { call, origin } of calls) {
    const imported = bindings.of(origin.via.at(-1) ?? call);
    if (!imported) {
      edits.push(...inlineRequireEdits(call.callee, origin.specifier, program));
      continue;
    }
    let callee = existingCallee(call, program) ?? added.get(imported.declaration)?.callee;
    if (callee === undefined) {
      const isFunction = originOfBinding(imported, bindings)?.name !== 'ini';
      const keepsName =
        isFunction && origin.via.length === 1 && unused.has(imported) && imported.name === 'parse';
      const name = keepsName ? imported.name : claimName(isFunction ? 'parseToml' : 'TOML', takenNames);
      const text = tomlImportLike(imported, origin.specifier, { name, isFunction }, syntax);
      callee = isFunction ? name : `${name}.parse`;
      added.set(imported.declaration, { callee, text });
    }
    edits.push(replacing(call.callee, callee));
  }

  const removed: Node[] = [];
  for (const declaration of new Set([
    ...added.keys(),
    ...[...unused].map((binding) => binding.declaration),
  ])) {
    const declared = bindings.all.filter((binding) => binding.declaration === declaration);
    const dropped = declared.filter((binding) => unused.has(binding));
    const text = added.get(declaration)?.text;
    if (dropped.length < declared.length) {
      edits.push(
        ...removingBindings(dropped, syntax),
        ...(text ? [addingAfter(declaration, text, syntax)] : []),
      );
    } else if (text) {
      edits.push(replacing(declaration, text));
    } else {
      removed.push(declaration);
    }
  }
  return [...edits, ...removed.flatMap((declaration) => removingDeclaration(declaration, removed, syntax))];
}

/** The names that only the converted calls used, directly or through other such names. */
function unusedBindings(calls: ParseCall[], { bindings }: Program): Set<Binding> {
  const gone = new Set<Node>();
  const isUnused = (binding: Binding): boolean =>
    !binding.isExported && binding.references.every((node) => gone.has(node));
  const isDropped = (reference: Node): boolean =>
    bindings.all
      .filter(({ declaration }) => declaration === bindings.of(reference)?.declaration)
      .every(isUnused);
  for (let count = -1; gone.size > count;) {
    count = gone.size;
    for (const { origin } of calls) {
      for (const reference of origin.via) {
        gone.add(reference);
        if (!isDropped(reference)) break;
      }
    }
  }
  return new Set(bindings.all.filter((binding) => binding.references.length > 0 && isUnused(binding)));
}

function inlineRequireEdits(callee: Node, specifier: Node, { syntax }: Program): Edit[] {
  const member = unwrap(callee);
  const edits = [{ start: startOf(specifier) + 1, end: endOf(specifier) - 1, text: TOML_PACKAGE }];
  if (member.type !== 'MemberExpression') return edits;
  const spelling = syntax.text.slice(startOf(member.property), endOf(member.property));
  return [...edits, replacing(member.property, spelling.replace('decode', 'parse'))];
}

/** The way to call an @iarna/toml that the file has imported above the call. */
function existingCallee(call: Node, { bindings }: Program): string | undefined {
  for (const binding of bindings.all) {
    const name = originOfBinding(binding, bindings)?.name;
    const isTypeOnly = [binding.declaration, binding.part].some(
      (node) => 'importKind' in node && node.importKind === 'type',
    );
    if (
      isTypeOnly ||
      endOf(binding.declaration) > startOf(call) ||
      bindings.lookUp(binding.name, call) !== binding
    )
      continue;
    if (name === TOML_PACKAGE) return `${binding.name}.parse`;
    if (name === `${TOML_PACKAGE}.parse`) return binding.name;
  }
  return undefined;
}

function claimName(wanted: string, taken: Set<string>): string {
  let name = wanted;
  for (let number = 2; taken.has(name); number++) name = wanted + number;
  taken.add(name);
  return name;
}
