// Numbers, times and names as text.

const COUNT = new Intl.NumberFormat('en', { maximumFractionDigits: 1 });
const UNITS = [
  ['d', 86_400_000],
  ['h', 3_600_000],
  ['min', 60_000],
  ['s', 1000],
] as const;
const MAX_DATE_MS = 8.64e15;

export function formatCount(count: number): string {
  return COUNT.format(count);
}

export function counted(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function formatAge(elapsedMs: number): string {
  const unit = UNITS.find(([, lengthMs]) => elapsedMs >= lengthMs);
  return unit ? `${Math.floor(elapsedMs / unit[1])} ${unit[0]} ago` : 'just now';
}

/** In UTC. A transaction may claim a time that no date can hold. */
export function formatTime(timeMs: number): string {
  if (timeMs > MAX_DATE_MS) return `${timeMs} ms after 1970`;
  return new Date(timeMs).toISOString().replace('T', ' ').replace('Z', ' UTC');
}

/** Nearly all addresses share their first seven characters. */
export const ADDRESS_HEAD = 11;

/** Keeps both ends, since that is where people compare an id. */
export function abridged(id: string, head = 8, tail = 6): string {
  return id.length <= head + tail + 1 ? id : `${id.slice(0, head)}…${id.slice(-tail)}`;
}

const ACRONYMS = /\b(nft|rwa|uaid|da|ivm|gar|cid)\b/g;

/** `owned_by` and `OpenAssetEscrow` as words. */
export function toWords(name: string): string {
  const words = name
    .replace(/([a-z\d])([A-Z])/g, '$1 $2')
    .replace(/[_.]/g, ' ')
    .toLowerCase()
    .replace(ACRONYMS, (acronym) => acronym.toUpperCase());
  return words.charAt(0).toUpperCase() + words.slice(1);
}
