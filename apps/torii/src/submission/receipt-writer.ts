import { stringifyJson } from '@iroha-ts/codec';
import type { Signer } from '@iroha-ts/crypto';
import { signReceipt, SubmissionReceipt, SubmissionReceiptFrame } from '@iroha-ts/model';
import type { Admitted } from './gate.js';

/** Signs the body of a 202. */
export class ReceiptWriter {
  constructor(private readonly signer: Signer) {}

  json(admitted: Admitted): string {
    const { chainDiscriminant } = admitted;
    return stringifyJson(SubmissionReceipt, this.sign(admitted), { chainDiscriminant });
  }

  norito(admitted: Admitted): Uint8Array {
    return SubmissionReceiptFrame.encode(this.sign(admitted));
  }

  private sign({ hash, atMs, height }: Admitted): SubmissionReceipt {
    const fields = { tx_hash: hash, submitted_at_ms: atMs, submitted_at_height: height };
    return signReceipt(fields, this.signer);
  }
}
