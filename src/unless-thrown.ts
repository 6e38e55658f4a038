/** Runs work whose failure, whatever its cause, only means that there is no result, such as reading an optional file. */
export function unlessThrown<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
