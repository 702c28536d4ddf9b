import { hkdfSync } from 'node:crypto';
import { fromJson } from '@iroha-ts/codec';
import type {
  CertifiedServiceKey,
  CertifyServiceKeyRequest,
  DerivedServiceKey,
  DeriveServiceKeyRequest,
} from '@iroha-ts/contracts';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import { InstructionFrame, Plane, ServiceKey, serviceKeyMessage } from '@iroha-ts/model';
import { Controller } from '@nestjs/common';
import { GrpcMethod } from '@nestjs/microservices';
import { PeerSlot } from './peer-slot.js';

const SEED_BYTES = 32;

@Controller()
export class ServiceKeysController {
  constructor(private readonly slot: PeerSlot) {}

  /** The token goes in because whoever has it can ask for the key: changing it replaces them all. */
  @GrpcMethod('ServiceKeys', 'deriveServiceKey')
  deriveServiceKey(request: DeriveServiceKeyRequest): DerivedServiceKey {
    const { config, chain } = this.slot.get();
    const { genesis_hash, constants } = chain.context;
    const plane = fromJson(Plane, request.plane, {
      chainDiscriminant: constants.chain_discriminant,
    });
    const purpose = `iroha_ts::v1::ServiceKeySeed ${genesis_hash} ${plane}`;
    const secret = config.private_key.expose();
    const seed = hkdfSync('sha256', secret, config.internal.token, purpose, SEED_BYTES);
    return { peer: config.public_key, seed: Buffer.from(seed) };
  }

  /** The caller chooses fields and never bytes, so what is signed cannot pass for a vote. */
  @GrpcMethod('ServiceKeys', 'certifyServiceKey')
  certifyServiceKey(request: CertifyServiceKeyRequest): CertifiedServiceKey {
    const { config, chain } = this.slot.get();
    const { genesis_hash, constants } = chain.context;
    const fields = {
      peer: config.public_key,
      plane: request.plane,
      key: request.key,
      address: request.address || null,
      gateway_url: request.gatewayUrl || null,
      issued_at_ms: Date.now(),
    };
    const service = fromJson(ServiceKey, fields, {
      chainDiscriminant: constants.chain_discriminant,
    });
    const message = serviceKeyMessage(genesis_hash, service);
    const value = { service, signature: nativeCrypto.signer(config.private_key).sign(message) };
    return { instruction: InstructionFrame.encode({ kind: 'RegisterServiceKey', value }) };
  }
}
