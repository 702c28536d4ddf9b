// An observer is not in the ledger, so its plane shows its certificate with each call instead.
import { CodecError } from '@iroha-ts/codec';
import type { PublicKey } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import { InstructionFrame, type RegisterServiceKey, serviceKeyMessage } from '@iroha-ts/model';
import type { PlaneIdentity } from './identity.js';

/** So long after an observer has replaced its key, the old one opens nothing. */
const VALID_MS = 3_600_000;
const RENEW_MS = VALID_MS / 4;
/** A signature check takes milliseconds, and anyone can name an observer. */
const MAX_CHECKS_PER_SECOND = 20;
const MAX_REMEMBERED = 1024;

/** An observer's own certificate. */
export class ObserverPass {
  private held: { readonly frame: Uint8Array; readonly atMs: number } | undefined;

  constructor(private readonly certify: () => Promise<Uint8Array>) {}

  async get(): Promise<Uint8Array> {
    const atMs = Date.now();
    if (!this.held || atMs - this.held.atMs > RENEW_MS)
      this.held = { frame: await this.certify(), atMs };
    return this.held.frame;
  }
}

/** Judges the certificates of others. */
export class ObserverCheck {
  private readonly verified = new Set<string>();
  private second = 0;
  private checks = 0;

  constructor(
    private readonly plane: string,
    private readonly genesisHash: PlaneIdentity['genesisHash'],
    private readonly allowed: readonly PublicKey[],
  ) {}

  /** The allowed observer that has recently certified `key` for this plane, if one has. */
  observerBehind(key: PublicKey, frame: Buffer): PublicKey | undefined {
    const certificate = certificateIn(frame);
    if (!certificate) return undefined;
    const { peer, plane, issued_at_ms } = certificate.service;
    const isFitting =
      certificate.service.key === key &&
      plane === this.plane &&
      this.allowed.includes(peer) &&
      Math.abs(Date.now() - issued_at_ms) <= VALID_MS;
    return isFitting && this.isSigned(certificate, frame.toString('latin1')) ? peer : undefined;
  }

  private isSigned({ service, signature }: RegisterServiceKey, id: string): boolean {
    if (this.verified.has(id)) return true;
    const second = Math.floor(performance.now() / 1000);
    this.checks = second === this.second ? this.checks + 1 : 1;
    this.second = second;
    if (this.checks > MAX_CHECKS_PER_SECOND) return false;
    if (!nativeCrypto.verify(service.peer, serviceKeyMessage(this.genesisHash, service), signature))
      return false;
    if (this.verified.size >= MAX_REMEMBERED) this.verified.clear();
    this.verified.add(id);
    return true;
  }
}

function certificateIn(frame: Uint8Array): RegisterServiceKey | undefined {
  try {
    const { kind, value } = InstructionFrame.decode(frame);
    return kind === 'RegisterServiceKey' ? value : undefined;
  } catch (error) {
    if (error instanceof CodecError) return undefined;
    throw error;
  }
}
