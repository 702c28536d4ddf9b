import {
  boundedBytes,
  CodecError,
  fromJson,
  isJsonObject,
  type JsonObject,
  mapped,
  option,
  parseJsonFile,
  printJson,
  safeU64,
  string,
  struct,
  toJson,
  type Type,
  u16,
  vec,
  withDefault,
  withJson,
  withJsonOf,
} from '@iroha-ts/codec';
import {
  ChainId,
  DEFAULT_CHAIN_DISCRIMINANT,
  DEFAULT_MAX_TRANSACTION_LIFETIME_MS,
  type DomainContext,
  Instruction,
  PublicKeyType,
  UNIVERSAL_DATASPACE,
} from '@iroha-ts/model';
import { checkManifestRules } from '../manifest-rules.js';
import { GenesisError, invalidManifest } from '../genesis-error.js';
import type { GenesisManifest, TopologyEntry } from '../manifest.js';
import { startsLikeSignedGenesis } from '../signed-genesis.js';
import { CryptoBlock } from './crypto-block.js';
import { oneOf } from './one-of.js';
import { ParametersBlock } from './parameters-block.js';
import { ivmTriggerType, type ProgramReader, programSource } from './programs.js';

/** A block holds 16 MiB, and no manifest that fits one comes near this. */
export const MAX_MANIFEST_BYTES = 128 * 1024 * 1024;

/** A list that may be absent or null. */
function list<T>(element: Type<T>): Type<readonly T[]> {
  const conversion = {
    toForm: (items: readonly T[]) => items,
    fromForm: (items: readonly T[] | null) => items ?? [],
  };
  return withDefault(withJsonOf(vec(element), option(vec(element)), conversion), []);
}

const Peer: Type<TopologyEntry> = mapped(
  struct({ peer: PublicKeyType, pop_hex: option(boundedBytes(1024)) }),
  {
    decode: ({ peer, pop_hex }) => ({ peer, pop: pop_hex?.length ? pop_hex : null }),
    encode: ({ peer, pop }) => ({ peer, pop_hex: pop }),
  },
);

/** Elsewhere an instruction may be a frame in base64, which nobody could review. */
const Structured: Type<Instruction> = withJson(Instruction, {
  toJson: (instruction, context) => toJson(Instruction, instruction, context),
  fromJson(json, context) {
    if (isJsonObject(json)) return fromJson(Instruction, json, context);
    const example = '{"Register": {"Domain": {"id": "wonderland.universal"}}}';
    throw new CodecError(
      'invalid_value',
      `expected an object such as ${example}, not raw bytes or text`,
    );
  },
  schema: (schemaOf) => schemaOf(Instruction),
});

const transaction = {
  parameters: ParametersBlock,
  instructions: list(Structured),
  topology: list(Peer),
};

/** Some of Iroha's manifests wrap the path in a list. */
const Folder = withJson(string, {
  toJson: (path) => path,
  fromJson: (json, context) =>
    fromJson(string, Array.isArray(json) && json.length === 1 ? json[0] : json, context),
  schema: (schemaOf) => schemaOf(string),
});

const Discriminant = withDefault(u16, DEFAULT_CHAIN_DISCRIMINANT);

const constants = {
  chain: ChainId,
  chain_discriminant: Discriminant,
  consensus_mode: oneOf(['Permissioned', 'Npos']),
  access: withDefault(oneOf(['Public', 'Private']), 'Public'),
  max_transaction_lifetime_ms: withDefault(safeU64, DEFAULT_MAX_TRANSACTION_LIFETIME_MS),
  crypto: CryptoBlock,
};

const Written = struct({
  ...constants,
  transactions: vec(struct({ ...transaction, ivm_triggers: list(ivmTriggerType()) })),
});

/** Iroha's tools write what they derived into the manifest. Signing derives it afresh, here too. */
const derived = {
  bls_domain: option(string),
  consensus_fingerprint: option(string),
  wire_proto_versions: option(vec(u16)),
};

/** The rest is read with these in hand. */
const Preamble = struct({ chain_discriminant: Discriminant, ivm_dir: option(Folder) });

/** Reads a genesis.json however it was saved. Errors give the JSON path and the expected form. */
export function parseManifest(bytes: Uint8Array, readProgram?: ProgramReader): GenesisManifest {
  if (bytes.length > MAX_MANIFEST_BYTES) {
    const reason = `the manifest has ${bytes.length} bytes; the limit is ${MAX_MANIFEST_BYTES}`;
    throw invalidManifest('', reason);
  }
  if (startsLikeSignedGenesis(bytes)) {
    throw invalidManifest('', 'this is a signed block; give its genesis.json');
  }
  try {
    const manifest = read(parseJsonFile(bytes), readProgram);
    checkManifestRules(manifest);
    return manifest;
  } catch (error) {
    if (!(error instanceof CodecError)) throw error;
    const code = error.code === 'unsupported' ? 'unsupported' : 'invalid_manifest';
    throw new GenesisError(code, error.path, error.reason);
  }
}

function read(json: unknown, readProgram: ProgramReader | undefined): GenesisManifest {
  const { chain_discriminant, ivm_dir } = fromJson(
    Preamble,
    isJsonObject(json)
      ? { chain_discriminant: json.chain_discriminant, ivm_dir: json.ivm_dir }
      : json,
    { chainDiscriminant: DEFAULT_CHAIN_DISCRIMINANT },
  );
  const context: DomainContext = {
    chainDiscriminant: chain_discriminant,
    defaultDataspace: UNIVERSAL_DATASPACE,
  };
  const triggers = list(ivmTriggerType(readProgram, ivm_dir || undefined));
  const Read = struct({
    ...constants,
    ...derived,
    executor: option(programSource(readProgram)),
    ivm_dir: option(Folder),
    transactions: vec(struct({ ...transaction, ivm_triggers: triggers })),
  });
  const hasBlankExecutor = isJsonObject(json) && json.executor === '';
  const fields = fromJson(Read, hasBlankExecutor ? { ...json, executor: null } : json, context);
  return {
    chain: fields.chain,
    chain_discriminant,
    ...(ivm_dir === null ? {} : { ivm_dir }),
    ...(fields.executor === null ? {} : { executor: fields.executor }),
    consensus_mode: fields.consensus_mode,
    access: fields.access,
    max_transaction_lifetime_ms: fields.max_transaction_lifetime_ms,
    crypto: fields.crypto,
    transactions: fields.transactions.map(({ ivm_triggers, ...rest }) =>
      ivm_triggers.length > 0 ? { ...rest, ivm_triggers } : rest,
    ),
  };
}

/** The text of a genesis.json. It holds its programs itself, unless `executorPath` names one. */
export function formatManifest(manifest: GenesisManifest, executorPath?: string): string {
  const context = { chainDiscriminant: manifest.chain_discriminant };
  const { chain, ivm_dir = '.' } = manifest;
  const executor =
    executorPath ?? (manifest.executor && toJson(programSource(), manifest.executor, context));
  const entries = manifest.transactions.map((entry) => ({ ivm_triggers: [], ...entry }));
  const fields = toJson(Written, { ...manifest, transactions: entries }, context) as JsonObject & {
    transactions: JsonObject[];
  };
  const transactions = fields.transactions.map(({ topology, ...rest }) => ({ ...rest, topology }));
  const head = { chain, ...(executor === undefined ? {} : { executor }), ivm_dir };
  return `${printJson({ ...head, ...fields, transactions }, { indent: 2 })}\n`;
}
