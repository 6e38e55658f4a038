// The conditions of `{ replace = "if" }`, which are a small part of Python. They are parsed, and never evaluated.
import type { Env } from './env';
import { NotModelled } from './failures';
import { ALWAYS, type Guard, NEVER } from './logic';

const TOKEN = /(?:factor|env)(?:\.\w+|\[(?:'[^'\\]*'|"[^"\\]*")\])|'[^'\\]*'|"[^"\\]*"|[=!]=|\w+|\S/g;
const LOOKUP = /^(factor|env)(?:\.([A-Za-z_]\w*)|\[.(.*).\])$/;
const MOST_TOKENS = 5000;
export const PYTHON_KEYWORD =
  /^(False|None|True|and|as|assert|async|await|break|class|continue|def|del|elif|else|except|finally|for|from|global|if|import|in|is|lambda|nonlocal|not|or|pass|raise|return|try|while|with|yield)$/;

/** An operand: whether it counts as true, and whether it equals a text. */
interface Operand {
  guard: Guard;
  literal?: string;
  equals?(text: string): Guard;
}

export function guardOfCondition(condition: string, env: Env): Guard {
  const { logic } = env.world;
  const tokens = (condition.match(TOKEN) ?? []).reverse();
  const fail = (): never => {
    throw new NotModelled(`the condition "${condition}"`);
  };
  const takes = (token: string): boolean => tokens.at(-1) === token && tokens.pop() !== undefined;
  const joined = (word: string, part: () => Guard): Guard[] => {
    const guards = [part()];
    while (takes(word)) guards.push(part());
    return guards;
  };
  const any = (): Guard => logic.or(joined('or', () => logic.and(...joined('and', negation))));
  const negation = (): Guard => (takes('not') ? logic.not(negation()) : comparison());
  const comparison = (): Guard => {
    const left = operand();
    const operator = ['==', '!='].find(takes);
    if (!operator) return left.guard;
    const right = operand();
    const [literal, other] = left.literal === undefined ? [right, left] : [left, right];
    const isEqual = (literal.literal === undefined ? undefined : other.equals?.(literal.literal)) ?? fail();
    return operator === '==' ? isEqual : logic.not(isEqual);
  };
  const operand = (): Operand => {
    const token = tokens.pop() ?? fail();
    if (token === '(') {
      const guard = any();
      return takes(')') ? { guard } : fail();
    }
    if (/^["']./.test(token))
      return { guard: token.length > 2 ? ALWAYS : NEVER, literal: token.slice(1, -1) };
    if (token === 'env_name')
      return { guard: env.scope === 'env' ? ALWAYS : NEVER, equals: (name) => env.isNamed(name) };
    const [, kind, attribute, key = attribute ?? ''] = LOOKUP.exec(token) ?? fail();
    if (PYTHON_KEYWORD.test(attribute ?? '')) fail();
    if (kind === 'factor') return { guard: env.factor(key) };
    const guard = logic.fact(`$${key} has a value`);
    return {
      guard,
      equals: (text) =>
        text === '' ? logic.not(guard) : logic.and(guard, logic.fact(`$${key} is "${text}"`)),
    };
  };
  if (tokens.length > MOST_TOKENS || /(\(\s*|not\s+){100}/.test(condition)) fail();
  const guard = any();
  return tokens.length > 0 ? fail() : guard;
}
