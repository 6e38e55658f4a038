// The part of @iarna/toml's state machine that load.ts extends. The package is pinned for this reason.
declare module '@iarna/toml/lib/toml-parser' {
  export default class TomlParser {
    protected ii: number;
    protected char: number | undefined;
    protected state: { buf: string; resultTable: string[]; resultArr: unknown[] | null };
    parse(text: string): void;
    finish(): Record<string, unknown>;
    protected next(state: () => unknown): unknown;
    protected goto(state: () => unknown): unknown;
    protected parseNumberBaseOrDateTime(): unknown;
    protected parseNumberInteger(): unknown;
    protected parseDateDay(): unknown;
    protected parseTimeZoneOrFraction(): unknown;
    protected parseDateTimeFraction(): unknown;
    protected parseOnlyTimeFractionMaybe(): unknown;
    protected returnNow(value: unknown): unknown;
    protected atEndOfWord(): boolean;
    protected parseWhitespaceToEOL(): unknown;
    protected parseTableNext(): unknown;
    protected parseListNext(): unknown;
    protected parseListEnd(): unknown;
    protected parseInlineTableNext(): unknown;
    protected parseInlineListNext(): unknown;
    protected parseTableOrList(): unknown;
    protected parseTableMore(keyword: string): unknown;
    protected parseListMore(keyword: string): unknown;
    protected parseAssign(): unknown;
    protected parseValue(): unknown;
    protected parseComment(): unknown;
    protected parseBareKey(): unknown;
    protected parseInlineList(): unknown;
    protected parseBasicString(): unknown;
    protected parseMultiStringContent(): unknown;
    protected recordAssignValue(value: unknown): unknown;
    protected recordAssignStatement(pair: { key: string[]; value: unknown }): unknown;
    protected recordAssignKeyword(keyword: string): unknown;
    protected recordInlineTableValue(pair: { key: string[]; value: unknown }): unknown;
    protected recordInlineListValue(value: unknown): unknown;
  }
}

declare module '@iarna/toml/parse-string' {
  export default function parse(text: string): Record<string, unknown>;
}
