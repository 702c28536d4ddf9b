import { parsePrivateKey } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import {
  blockHash,
  buildManifest,
  proposalMessage,
  seedRevealMessage,
  signerBitmap,
  transactionHash,
  voteMessage,
} from '@iroha-ts/model';
import { parseAddress } from '@iroha-ts/platform';
import { dial } from '../apps/sumeragi/src/network/dial.js';
import { greetListener } from '../apps/sumeragi/src/network/handshake.js';
import { encodeMessage, Link } from '../apps/sumeragi/src/network/link.js';
import { peerSettings, report } from './network.fixture.js';

const hasher = nativeCrypto.hashFunction('blake2b-256');

const signerOf = (network, peer) =>
  nativeCrypto.signer(parsePrivateKey(peerSettings(network, peer).private_key));

/** Links to real peers with one validator's key, and says whatever the test likes. */
export class Impostor {
  /** Gives the answer to a message, if there is to be one. */
  respond = () => undefined;
  /** Whether the chain wants a seed reveal in each block. */
  reveals = false;
  private readonly links = new Map();

  constructor(
    readonly network,
    readonly signer,
    readonly genesisHash,
    readonly tip,
  ) {}

  static async link(network, as, targets) {
    const client = network.client(targets[0]);
    const tip = await client.block((await client.status()).blocks);
    const impostor = new Impostor(
      network,
      signerOf(network, as),
      (await client.block(1)).hash,
      tip,
    );
    const { mode_tag, staged_mode_tag } = await report(network, targets[0]);
    impostor.reveals = [mode_tag, staged_mode_tag].includes('Npos');
    const identity = {
      chain: network.description.chain,
      genesisHash: impostor.genesisHash,
      signer: impostor.signer,
    };
    for (const target of targets) {
      const { public_key, network_address } = network.description.peers[target];
      const { stream, fingerprint } = await dial(
        parseAddress(network_address),
        new AbortController().signal,
      );
      await greetListener(stream, identity, public_key, fingerprint);
      const link = new Link(public_key, stream);
      impostor.links.set(target, link);
      const onMessage = (message) => {
        const answer = impostor.respond(message);
        if (answer) impostor.send([target], answer);
      };
      link.run({ onMessage, onClockSample: () => {} }).catch(() => {});
    }
    return impostor;
  }

  send(targets, message) {
    for (const target of targets) this.links.get(target).send('urgent', encodeMessage(message));
  }

  /** A well-formed block for the next height. */
  block(envelopes, timeMs = Date.now()) {
    const { height, hash, result_hash } = this.tip;
    const reveal = this.signer.sign(seedRevealMessage(this.genesisHash, height + 1));
    const manifest = buildManifest(
      hasher,
      {
        height: height + 1,
        prev_block_hash: hash,
        prev_result_hash: result_hash,
        creation_time_ms: timeMs,
        view: 0,
        proposer: this.signer.publicKey,
      },
      envelopes.map((envelope) => transactionHash(envelope, nativeCrypto)),
      this.reveals ? [{ kind: 'SeedReveal', value: reveal }] : [],
    );
    return { manifest, hash: blockHash(hasher, manifest.header), envelopes };
  }

  /** Proposes in view 0, and serves the transactions to whoever asks. */
  propose(targets, { manifest, hash, envelopes }) {
    const { height } = manifest.header;
    const transactions = envelopes.map((envelope, index) => ({ index, envelope }));
    const chunk = {
      kind: 'Consensus',
      value: { kind: 'Chunk', value: { height, block_hash: hash, transactions } },
    };
    this.respond = ({ value }) => (value.kind === 'ChunkRequest' ? chunk : undefined);
    const signature = this.signer.sign(proposalMessage(this.genesisHash, height, 0, hash));
    const value = { view: 0, manifest, justification: null, signature };
    this.send(targets, { kind: 'Consensus', value: { kind: 'Proposal', value } });
  }

  /** A commit certificate that names every validator, and is signed with the keys of `peers`. */
  certificate(block, result_hash, peers) {
    const subject = {
      phase: 'Commit',
      height: this.tip.height + 1,
      view: 0,
      block_hash: block.hash,
      result_hash,
    };
    const message = voteMessage(this.genesisHash, subject);
    const signatures = peers.map((peer) => signerOf(this.network, peer).sign(message));
    return {
      subject,
      signers: signerBitmap(4, [0, 1, 2, 3]),
      signature: nativeCrypto.bls.aggregate(signatures),
    };
  }

  close() {
    for (const link of this.links.values()) link.close(new Error('done'));
  }
}
