/** Shares out runs of which each result may call for further ones. */

/**
 * Keeps every worker busy until `wanted` has no more. A worker that finds no job waits for those still under way.
 * It stays with the `group` of its last job, whose plan it has prepared, or else takes one that no other has.
 */
export async function shareOut<Job>(
  workers: ((job: Job) => Promise<void>)[],
  wanted: () => Job[],
  group: (job: Job) => string,
): Promise<void> {
  const [claimed, underWay] = [new Set<string>(), new Set<Promise<void>>()];
  const groups: (string | undefined)[] = [];
  const shift = async (run: (job: Job) => Promise<void>, worker: number) => {
    while (wanted().length > 0) {
      const open = wanted().filter((job) => !claimed.has(JSON.stringify(job)));
      const job =
        open.find((other) => group(other) === groups[worker]) ??
        open.find((other) => !groups.includes(group(other))) ??
        open[0];
      if (job) {
        claimed.add(JSON.stringify(job));
        groups[worker] = group(job);
        const running = run(job).finally(() => underWay.delete(running));
        underWay.add(running);
        await running;
      } else if (underWay.size > 0) await Promise.race(underWay);
      else throw new Error("The result of a run was not accepted.");
    }
  };
  await Promise.all(workers.map(shift));
}
