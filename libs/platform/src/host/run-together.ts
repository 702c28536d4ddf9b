/**
 * Joins the tasks of a service's `run`. A failure is reported at once, since the others end only
 * when the drain starts; during the drain it waits for all, so that none outlives what it uses.
 */
export async function runTogether(
  signal: AbortSignal,
  tasks: readonly Promise<unknown>[],
): Promise<void> {
  try {
    await Promise.all(tasks);
  } catch (error) {
    if (signal.aborted) await Promise.allSettled(tasks);
    throw error;
  }
}
