// Whatever is pinned or put on the ledger is public for good, so this looks at it first.
import { toBase64, toHex } from '@iroha-ts/codec';
import { parsePrivateKey, type PrivateKey } from '@iroha-ts/crypto';
import type { Path } from '@iroha-ts/sorafs';

/** A shorter secret, such as `true`, would be found in innocent files. */
const LEAST_SECRET_LENGTH = 8;
/** More than the longest secret or key, so that none hides across two pieces of a file. */
const OVERLAP = 2 ** 16;

const SECRET_NAME =
  /^(\.env(\..*)?|.*\.(env|p12|pfx|jks|kdbx)|\.(ssh|aws|gnupg|npmrc|netrc|pgpass|git-credentials)|secrets?|client\.toml)$/i;
const PEM_KEY = /-----BEGIN [A-Z0-9 ]{0,30}PRIVATE KEY[A-Z ]{0,10}-----(?:\s|\\[rn])+[\w+/:-]{8}/;
const MULTIHASH_KEY = /\b(?:8[019ab]|91)26[0-9a-f]{66,20000}\b/gi;

export interface Leak {
  readonly reason: string;
  /** Only a guess may be overruled by `public_files`. */
  readonly isGuess: boolean;
}

/** Without its NULs, ASCII that was saved as UTF-16 reads as it does in UTF-8. */
const textOf = (bytes: Uint8Array): string =>
  Buffer.from(bytes).toString('latin1').replaceAll('\0', '');

function isPrivateKey(text: string): boolean {
  try {
    parsePrivateKey(text);
    return true;
  } catch {
    return false;
  }
}

function holdsPrivateKey(text: string): boolean {
  return PEM_KEY.test(text) || (text.match(MULTIHASH_KEY) ?? []).some(isPrivateKey);
}

export class LeakGuard {
  /** What each known text or file is, to name it without showing it. */
  private readonly texts = new Map<string, string>();
  private readonly locations = new Map<string, string>();

  addSecret(name: string, value: Uint8Array, location: string): void {
    const text = textOf(value)
      .replace(/^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)/, '')
      .trim();
    if (text.length >= LEAST_SECRET_LENGTH) this.texts.set(text, `the secret ${name}`);
    this.locations.set(location, `the secret ${name}`);
  }

  addKey(key: PrivateKey): void {
    const hex = toHex(key.expose());
    for (const text of [hex, hex.toUpperCase(), toBase64(key.expose())]) {
      this.texts.set(text, 'your private key');
    }
  }

  async inspect(
    { path, location }: { readonly path: Path; readonly location: string },
    pieces: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  ): Promise<Leak | undefined> {
    const what = this.locations.get(location);
    if (what !== undefined) return { reason: `holds ${what}`, isGuess: false };

    let guess = path.some((name) => SECRET_NAME.test(name)) ? 'is named like a secret' : undefined;
    let text = '';
    for await (const piece of pieces) {
      text = text.slice(-OVERLAP) + textOf(piece);
      for (const [known, name] of this.texts) {
        if (text.includes(known)) return { reason: `holds ${name}`, isGuess: false };
      }
      if (guess === undefined && holdsPrivateKey(text)) guess = 'holds a private key';
    }
    return guess === undefined ? undefined : { reason: guess, isGuess: true };
  }
}
