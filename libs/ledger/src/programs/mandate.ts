import {
  type AccountId,
  type AssetDefinitionId,
  type EscrowId,
  formatNumeric,
  type Instruction,
  type Mandate,
  type Numeric,
  subtractNumeric,
} from '@iroha-ts/model';
import { RejectionError } from '../errors.js';
import type { World } from '../state/world.js';

/** What is left of a mandate during one call. */
export class OpenMandate {
  private readonly left = new Map<AssetDefinitionId, Numeric>();

  constructor(
    private readonly world: World,
    private readonly caller: AccountId,
    private readonly mandate: Mandate,
  ) {
    for (const { asset_definition, quantity } of mandate.spend) {
      if (this.left.has(asset_definition)) {
        const message = `the mandate names ${world.definitions.describe(asset_definition)} twice`;
        throw new RejectionError('invalid_instruction', message);
      }
      this.left.set(asset_definition, quantity);
    }
  }

  /**
   * Whether the instruction runs as the caller, in which case it is counted against the mandate.
   * A transfer of an asset that the mandate leaves out has only the contract's own rights.
   */
  covers({ kind, value }: Instruction): boolean {
    switch (kind) {
      case 'Transfer': {
        if (value.kind !== 'Asset') return false;
        const { source, object } = value.value;
        if (source.account !== this.caller || !this.left.has(source.definition)) return false;
        this.spend(source.definition, object);
        return true;
      }
      case 'OpenAssetEscrow':
        this.requireEscrow(value.escrow_id);
        this.spend(value.asset_definition, value.amount);
        return true;
      case 'AcceptAssetEscrow':
      case 'MarkEscrowPaymentSent':
      case 'ReleaseAssetEscrow':
      case 'CancelAssetEscrow':
      case 'OpenEscrowDispute':
      case 'ResolveEscrowDispute':
        this.requireEscrow(value.escrow_id);
        return true;
      default:
        return false;
    }
  }

  private spend(definition: AssetDefinitionId, quantity: Numeric): void {
    const left = this.left.get(definition);
    const rest = left && subtractNumeric(left, quantity);
    if (rest) {
      this.left.set(definition, rest);
      return;
    }
    throw new RejectionError(
      'not_permitted',
      `the contract would spend ${formatNumeric(quantity)} of its caller's ` +
        `${this.world.definitions.describe(definition)}, and the call's mandate leaves ${left ? formatNumeric(left) : 'none'}`,
    );
  }

  private requireEscrow(id: EscrowId): void {
    if (this.mandate.escrows.includes(id)) return;
    const message = `the contract would act for its caller in escrow ${id}, which the call's mandate does not list`;
    throw new RejectionError('not_permitted', message);
  }
}
