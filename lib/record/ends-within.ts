/** Says whether the work ended in time, however it ended. */
export function endsWithin(limitMs: number, work: Promise<unknown>[]): Promise<boolean> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, limitMs, false);
    void Promise.allSettled(work).then(() => {
      clearTimeout(timer);
      resolve(true);
    });
  });
}
