// What a settings file says, whatever its format, before any of it has been understood.
export interface WrittenSetting {
  readonly key: string;
  readonly value: unknown;
  readonly line: number;
}

export interface Section {
  readonly target: string;
  readonly line: number;
  readonly entries: WrittenSetting[];
  /** Written as `"Account": false`. */
  readonly isShorthand?: boolean;
}

/** Stops the reading. */
export type Refuse = (line: number | undefined, cause: string) => never;
