import type { AccountId, AssetDefinitionId, DataEvent } from '@iroha-ts/model';

/** What the parts of a World need from the whole. */
export interface StateContext {
  readonly definitions: { describe(id: AssetDefinitionId): string };
  emit(event: DataEvent): void;
  address(id: AccountId): string;
}
