// Parses the condition of `{ replace = "if" }`, which is a small subset of Python. The text is never executed.
import type { Env } from './env';
import { NotModelled } from './failures';
import { ALWAYS, type CaseSet, NEVER } from './logic';

const TOKEN = /(?:factor|env)(?:\.\w+|\[(?:'[^'\\]*'|"[^"\\]*")\])|'[^'\\]*'|"[^"\\]*"|[=!]=|\w+|\S/g;
const LOOKUP = /^(factor|env)(?:\.([A-Za-z_]\w*)|\[.(.*).\])$/;
const MAX_TOKENS = 5000;
export const PYTHON_KEYWORD =
  /^(False|None|True|and|as|assert|async|await|break|class|continue|def|del|elif|else|except|finally|for|from|global|if|import|in|is|lambda|nonlocal|not|or|pass|raise|return|try|while|with|yield)$/;

/** An operand of a condition, with the cases in which it is true and a way to compare it with a string. */
interface Operand {
  when: CaseSet;
  literal?: string;
  equals?(text: string): CaseSet;
}

export function parseCondition(condition: string, env: Env): CaseSet {
  const { logic } = env.group;
  const tokens = (condition.match(TOKEN) ?? []).reverse();
  const fail = (): never => {
    throw new NotModelled(`the condition "${condition}"`);
  };
  const accept = (token: string): boolean => tokens.at(-1) === token && tokens.pop() !== undefined;
  const parseSeries = (word: string, part: () => CaseSet): CaseSet[] => {
    const sets = [part()];
    while (accept(word)) sets.push(part());
    return sets;
  };
  const parseOr = (): CaseSet =>
    logic.or(parseSeries('or', () => logic.and(...parseSeries('and', parseNot))));
  const parseNot = (): CaseSet => (accept('not') ? logic.not(parseNot()) : parseComparison());
  const parseComparison = (): CaseSet => {
    const left = parseOperand();
    const operator = ['==', '!='].find(accept);
    if (!operator) return left.when;
    const right = parseOperand();
    const [literal, other] = left.literal === undefined ? [right, left] : [left, right];
    const isEqual = (literal.literal === undefined ? undefined : other.equals?.(literal.literal)) ?? fail();
    return operator === '==' ? isEqual : logic.not(isEqual);
  };
  const parseOperand = (): Operand => {
    const token = tokens.pop() ?? fail();
    if (token === '(') {
      const when = parseOr();
      return accept(')') ? { when } : fail();
    }
    if (/^["']./.test(token)) return { when: token.length > 2 ? ALWAYS : NEVER, literal: token.slice(1, -1) };
    if (token === 'env_name')
      return { when: env.scope === 'env' ? ALWAYS : NEVER, equals: (name) => env.casesNamed(name) };
    const [, kind, attribute, key = attribute ?? ''] = LOOKUP.exec(token) ?? fail();
    if (PYTHON_KEYWORD.test(attribute ?? '')) fail();
    if (kind === 'factor') return { when: env.factor(key) };
    const when = logic.fact(`$${key} has a value`);
    return {
      when,
      equals: (text) => (text === '' ? logic.not(when) : logic.and(when, logic.fact(`$${key} is "${text}"`))),
    };
  };
  if (tokens.length > MAX_TOKENS || /(\(\s*|not\s+){100}/.test(condition)) fail();
  const when = parseOr();
  return tokens.length > 0 ? fail() : when;
}
