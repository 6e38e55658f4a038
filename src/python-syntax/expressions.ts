import { Lexer } from './lexer';

/** Whether a text has a `+` between two values, or a method. */
export function isExpression(text: string): boolean {
  if (!text.includes('+', 1) && !text.includes('.join')) return false;
  let previous = '';
  for (const token = new Lexer(text); !token.is('end'); token.next()) {
    if (token.is('comment') || token.is('newline')) continue;
    if (token.text === 'join' || (token.text === '+' && !/^[,:[({]?$/.test(previous))) return true;
    previous = token.text;
  }
  return false;
}
