/** Measures each contender once a round, in an order that is reversed each time. Returns each one's results. */
export async function alternate<Contender, Result>(
  contenders: readonly Contender[],
  rounds: number,
  measure: (contender: Contender, round: number) => Promise<Result> | Result,
): Promise<(contender: Contender) => Result[]> {
  const results = new Map(contenders.map((contender): [Contender, Result[]] => [contender, []]));
  for (let round = 0; round < rounds; round++) {
    for (const contender of round % 2 === 0 ? contenders : contenders.toReversed()) {
      results.get(contender)?.push(await measure(contender, round));
    }
  }
  return (contender) => results.get(contender) ?? [];
}

export async function millisecondsOf(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}
