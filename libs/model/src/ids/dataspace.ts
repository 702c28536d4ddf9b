import { u32, u64, wrapper } from '@iroha-ts/codec';

export const DataspaceId = wrapper(u64);
export type DataspaceId = bigint;

export const LaneId = wrapper(u32);
export type LaneId = number;
