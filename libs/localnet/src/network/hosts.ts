import { setTimeout as sleep } from 'node:timers/promises';
import type { NetworkDescription } from './description.js';

const POLL_MS = 100;
const TIMEOUT_MS = 60_000;

async function isUnableToHost(url: string, signal: AbortSignal): Promise<boolean> {
  try {
    for (;;) {
      const probe = await fetch(`${url}/readyz?strict=true`, { signal });
      await probe.arrayBuffer();
      if (probe.ok) break;
      await sleep(POLL_MS, undefined, { signal });
    }
    const metrics = await (await fetch(`${url}/metrics`, { signal })).text();
    return /^soracloud_hosting(\{.*\})? 0$/m.test(metrics);
  } catch {
    // The network is up all the same, and its status tells what is slow or has stopped.
    return false;
  }
}

/**
 * Waits until each host is in the ledger, so that a deploy may follow at once. Gives the peers that
 * have hosting on and cannot isolate a replica.
 */
export async function awaitHosts(
  { peers }: NetworkDescription,
  interruption: AbortSignal,
): Promise<string[]> {
  const waiting = new AbortController();
  const giveUp = (): void => waiting.abort();
  const timer = setTimeout(giveUp, TIMEOUT_MS);
  interruption.addEventListener('abort', giveUp);
  const unable: string[] = [];
  for (const { name, admin_urls } of peers) {
    const url = admin_urls.soracloud;
    if (url !== undefined && (await isUnableToHost(url, waiting.signal))) unable.push(name);
  }
  clearTimeout(timer);
  interruption.removeEventListener('abort', giveUp);
  return unable;
}
