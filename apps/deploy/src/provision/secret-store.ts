import { decodeText } from '@iroha-ts/codec';
import { errorMessage } from '@iroha-ts/platform';

export type SecretData = Readonly<Record<string, Uint8Array>>;
export type NewSecretData = Readonly<Record<string, Uint8Array | string>>;

/** Named sets of files: Kubernetes Secrets, or folders. */
export interface SecretStore {
  read(name: string): Promise<SecretData | undefined>;
  /** Writes all of it or none. It leaves one that exists as it is. */
  create(name: string, data: NewSecretData): Promise<void>;
  replace(name: string, data: NewSecretData): Promise<void>;
}

/** A stored Secret, whose errors name it and never show a value. */
export class Secret {
  constructor(
    readonly name: string,
    private readonly data: SecretData,
  ) {}

  has(key: string): boolean {
    return key in this.data;
  }

  bytes(key: string): Uint8Array {
    const value = this.data[key];
    if (value === undefined) throw new Error(`the Secret ${this.name} has no ${key}`);
    return value;
  }

  parsed<T>(key: string, expected: string, parse: (text: string) => T): T {
    const bytes = this.bytes(key);
    try {
      return parse(decodeText(bytes).trim());
    } catch {
      throw new Error(`${key} in the Secret ${this.name} is not ${expected}`);
    }
  }
}

/**
 * The Secret, made first if it is missing. It is always read back, so that of two runs at once both
 * go on with what was stored. `make` throws if the Secret may not be made.
 */
export async function ensureSecret(
  store: SecretStore,
  name: string,
  make: () => NewSecretData | Promise<NewSecretData>,
): Promise<Secret> {
  try {
    let data = await store.read(name);
    if (data === undefined) {
      await store.create(name, await make());
      data = await store.read(name);
    }
    if (data === undefined) throw new Error('it vanished');
    return new Secret(name, data);
  } catch (error) {
    throw new Error(`the Secret ${name}: ${errorMessage(error)}`, { cause: error });
  }
}
