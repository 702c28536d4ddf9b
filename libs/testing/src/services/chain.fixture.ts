import { hashToBytes, parsePrivateKey, privateKeyFromSeed } from '@iroha-ts/crypto';
import { nativeCrypto as crypto } from '@iroha-ts/crypto/native';
import {
  generateManifest,
  openSignedGenesis,
  ROSE,
  signManifest,
  TEST_ACCOUNTS,
  TEST_GENESIS_KEY,
} from '@iroha-ts/genesis';
import { Ledger } from '@iroha-ts/ledger';
import {
  assetIdOf,
  BlockBodyFrame,
  BlockCommitFrame,
  BlockEventsFrame,
  BlockHeaderFrame,
  BlockReportFrame,
  buildManifest,
  buildPayload,
  parseNumeric,
  signerBitmap,
  signTransaction,
  transactionHash,
  transferAsset,
  voteMessage,
} from '@iroha-ts/model';

export { ROSE };
export const { alice: ALICE, bob: BOB } = TEST_ACCOUNTS;
export const GENESIS_KEY = TEST_GENESIS_KEY;

const validatorKey = privateKeyFromSeed('bls_normal', new Uint8Array(32).fill(7));
const validator = crypto.signer(validatorKey);
export { validator as VALIDATOR };
let defaultGenesis;

function genesisBlock() {
  const topology = [{ peer: validator.publicKey, pop: crypto.bls.provePossession(validatorKey) }];
  const manifest = generateManifest({ genesisPublicKey: GENESIS_KEY.publicKey, topology });
  const key = parsePrivateKey(GENESIS_KEY.privateKey);
  const { bytes } = signManifest(manifest, key, crypto, { creationTimeMs: Date.now() - 60_000 });
  return openSignedGenesis(bytes, GENESIS_KEY.publicKey, crypto);
}

/** A real chain with one validator, made without any service: what the services must agree with. */
export class TestChain {
  readonly ledger = Ledger.empty(crypto);
  /** The committed blocks, from genesis. */
  readonly blocks = [];
  readonly hasher;
  private nonce = 0;

  /** `constants` override those of the default genesis. */
  constructor(constants = {}) {
    const genesis = (defaultGenesis ??= genesisBlock());
    const { header, body } = genesis.block;
    const value = { ...genesis.constants, ...constants };
    this.hasher = crypto.hashFunction(value.default_hash);
    this.accept(this.execute(header, body.transactions, [{ kind: 'Genesis', value }]));
  }

  get tip() {
    return this.blocks.at(-1);
  }

  /** Every committed block as Kura stores it. */
  get stored() {
    return this.blocks.map((block) => block.stored);
  }

  /** A transaction dated now and signed by alice, unless `fields` says otherwise. */
  sign(instructions, { signer = ALICE, ...fields } = {}) {
    const payload = buildPayload({
      chain: this.ledger.context.constants.chain,
      authority: ALICE.id,
      instructions,
      creationTimeMs: Date.now(),
      nonce: ++this.nonce,
      ...fields,
    });
    return signTransaction(payload, crypto.signer(parsePrivateKey(signer.privateKey)), crypto);
  }

  /** Roses from alice, who starts with 13, to bob. */
  transfer(quantity = '1', fields = {}) {
    const source = assetIdOf(ROSE.id, ALICE.id);
    return this.sign([transferAsset(source, parseNumeric(quantity), BOB.id)], fields);
  }

  /** The next block, executed and certified, without committing it. */
  propose(transactions = [], timeMs = Date.now()) {
    const { height, prev_block_hash, prev_result_hash, prev_time_ms } = this.ledger.context;
    const position = {
      height,
      prev_block_hash,
      prev_result_hash,
      creation_time_ms: Math.max(timeMs, prev_time_ms + 1),
      view: 0,
      proposer: validator.publicKey,
    };
    return this.execute(
      position,
      transactions.map(({ envelope }) => envelope),
      [],
    );
  }

  commit(transactions = [], timeMs?) {
    return this.accept(this.propose(transactions, timeMs));
  }

  accept(block) {
    this.ledger.commit(block.execution);
    this.blocks.push(block);
    return block;
  }

  protected execute(position, transactions, sections) {
    const hashes = transactions.map((envelope) => transactionHash(envelope, crypto));
    const { header } = buildManifest(this.hasher, position, hashes, sections);
    const body = { transactions, sections };
    const execution = this.ledger.execute({ header, body });
    const commit = {
      header,
      result: execution.result,
      certificate: header.height === 1 ? null : this.certify(execution),
      next_validators: execution.nextValidators,
    };
    const stored = {
      commit: BlockCommitFrame.encode(commit),
      body: BlockBodyFrame.encode(body),
      report: BlockReportFrame.encode(execution.report),
      events: BlockEventsFrame.encode(execution.events),
    };
    return {
      height: header.height,
      hash: execution.blockHash,
      execution,
      commit,
      stored,
      executeRequest: { header: BlockHeaderFrame.encode(header), body: stored.body },
      applyRequest: { height: header.height, blockHash: hashToBytes(execution.blockHash) },
    };
  }

  protected certify({ header: { height, view }, blockHash, resultHash, nextContext }) {
    const subject = {
      phase: 'Commit',
      height,
      view,
      block_hash: blockHash,
      result_hash: resultHash,
    };
    const signature = validator.sign(voteMessage(nextContext.genesis_hash, subject));
    return { subject, signers: signerBitmap(1, [0]), signature };
  }
}
