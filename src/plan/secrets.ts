const SECRET_NAME =
  /^[^=:#;\n]*(pass(word|wd|phrase)?\b|pwd|secret|token|credential|(api|access|private|auth)[_-]?key)[^=:\n]*[=:][ \t]*\S/im;
const SECRET_FLAG = /(pass(word|wd)|secret|token|(api|access|private)[_-]?key)\w*[= ]["']?[^\s"'$%{-]/i;
const SECRET_VALUE =
  /:\/\/[^\s/:@]+:[^\s/@]+@|-----BEGIN |\b(gh[pousr]_|xox[abp]-|AKIA|sk_live_|pypi-)\w{8}|\b(?=\w*\d)(?=\w*[a-z])[A-Za-z\d]{32,200}\b/;

/** Whether a config has a value that looks like a password, a token or a key. */
export function looksSecret(text: string): boolean {
  return text
    .split('\n')
    .some((line) => [SECRET_NAME, SECRET_FLAG, SECRET_VALUE].some((it) => it.test(line.slice(0, 1000))));
}
