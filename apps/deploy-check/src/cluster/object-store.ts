import { type Kind, type Manifest, type Of, ofKind } from '../manifest.js';

const idOf = (kind: string, name: string): string => `${kind}/${name}`;

/** The release's objects. No two of a kind have one name, even in different namespaces. */
export class ObjectStore implements Iterable<Manifest> {
  private readonly objects = new Map<string, Manifest>();

  [Symbol.iterator](): Iterator<Manifest> {
    return this.objects.values();
  }

  put(manifest: Manifest): void {
    this.objects.set(idOf(manifest.kind, manifest.metadata.name), manifest);
  }

  remove({ kind, metadata }: Manifest): void {
    this.objects.delete(idOf(kind, metadata.name));
  }

  find<K extends Kind>(kind: K, name: string): Of<K> | undefined {
    return this.objects.get(idOf(kind, name)) as Of<K> | undefined;
  }

  all<K extends Kind>(kind: K): Of<K>[] {
    return ofKind(this, kind);
  }

  putSecret(name: string, files: Readonly<Record<string, string>>): void {
    const encoded = Object.entries(files).map(([key, text]) => [key, btoa(text)] as const);
    const data = Object.fromEntries(encoded);
    const secret: Of<'Secret'> = { apiVersion: 'v1', kind: 'Secret', metadata: { name }, data };
    this.put(secret);
  }

  /** The files of a Secret or a ConfigMap. One that is missing would leave its pod pending. */
  files(kind: 'Secret' | 'ConfigMap', name = ''): Map<string, Buffer> {
    const found = this.find(kind, name);
    if (found === undefined) throw new Error(`there is no ${kind} ${name}`);
    const encoding = kind === 'Secret' ? 'base64' : 'utf8';
    const entries = Object.entries(found.data ?? {});
    return new Map(entries.map(([key, text]) => [key, Buffer.from(text, encoding)]));
  }

  secretText(name: string, key: string): string {
    const bytes = this.files('Secret', name).get(key);
    if (bytes === undefined) throw new Error(`the Secret ${name} has no ${key}`);
    return bytes.toString();
  }
}
