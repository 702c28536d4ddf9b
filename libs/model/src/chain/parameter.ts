import {
  bool,
  enumeration,
  type Infer,
  named,
  safeU64,
  struct,
  u16,
  u32,
  u8,
  unitEnum,
  wrapper,
} from '@iroha-ts/codec';
import { Name } from '../ids/name.js';
import { Json } from '../values/json.js';

export const ConsensusMode = unitEnum(['Permissioned', 'Npos']);
export type ConsensusMode = Infer<typeof ConsensusMode>;

const ProgramParameter = enumeration({ Fuel: safeU64, Memory: safeU64, ExecutionDepth: u8 });

/** One change to a chain's parameters, as SetParameter carries it. */
export const Parameter = named(
  'Parameter',
  enumeration({
    Sumeragi: enumeration({
      BlockTimeMs: safeU64,
      CommitTimeMs: safeU64,
      MinFinalityMs: safeU64,
      PacingFactorBps: u32,
      MaxClockDriftMs: safeU64,
      CollectorsK: u16,
      RedundantSendR: u8,
      DaEnabled: bool,
      NextMode: ConsensusMode,
      ModeActivationHeight: safeU64,
    }),
    Block: enumeration({ MaxTransactions: safeU64 }),
    Transaction: enumeration({
      MaxSignatures: safeU64,
      MaxInstructions: safeU64,
      IvmBytecodeSize: safeU64,
      MaxTxBytes: safeU64,
      MaxDecompressedBytes: safeU64,
      MaxMetadataDepth: u16,
      RequireHeightTtl: bool,
      RequireSequence: bool,
    }),
    SmartContract: ProgramParameter,
    Executor: ProgramParameter,
    Custom: struct({ id: wrapper(Name), payload: Json }),
  }),
);
export type Parameter = Infer<typeof Parameter>;
