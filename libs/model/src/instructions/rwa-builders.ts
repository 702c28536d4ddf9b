import type { AccountId } from '../ids/account-id.js';
import type { RwaId } from '../ids/rwa-id.js';
import { type NewRwa, NO_RWA_CONTROLS, type RwaControls } from '../records/rwa.js';
import { EMPTY_METADATA } from '../values/metadata.js';
import type { Numeric } from '../values/numeric.js';
import type { Instruction } from './instruction.js';
import type { RwaBox } from './rwa.js';

const onLots = (value: RwaBox): Instruction => ({ kind: 'Rwa', value });

/** Unless `lot` says otherwise, it has any scale and no controls. */
export function registerRwa(
  lot: Pick<NewRwa, 'domain' | 'quantity' | 'primary_reference'> & Partial<NewRwa>,
): Instruction {
  const { domain, quantity, primary_reference, spec = { scale: null }, status = null } = lot;
  const { metadata = EMPTY_METADATA, parents = [], controls = NO_RWA_CONTROLS } = lot;
  const value = { domain, quantity, spec, primary_reference, status, metadata, parents, controls };
  return onLots({ kind: 'Register', value });
}

export function transferRwa(
  source: AccountId,
  rwa: RwaId,
  quantity: Numeric,
  destination: AccountId,
): Instruction {
  return onLots({ kind: 'Transfer', value: { source, rwa, quantity, destination } });
}

export function mergeRwas(
  parents: NewRwa['parents'],
  primary_reference: string,
  { status = null, metadata = EMPTY_METADATA }: Partial<Pick<NewRwa, 'status' | 'metadata'>> = {},
): Instruction {
  return onLots({ kind: 'Merge', value: { parents, primary_reference, status, metadata } });
}

export function redeemRwa(rwa: RwaId, quantity: Numeric): Instruction {
  return onLots({ kind: 'Redeem', value: { rwa, quantity } });
}

export function freezeRwa(rwa: RwaId): Instruction {
  return onLots({ kind: 'Freeze', value: { rwa } });
}

export function unfreezeRwa(rwa: RwaId): Instruction {
  return onLots({ kind: 'Unfreeze', value: { rwa } });
}

export function holdRwa(rwa: RwaId, quantity: Numeric): Instruction {
  return onLots({ kind: 'Hold', value: { rwa, quantity } });
}

export function releaseRwa(rwa: RwaId, quantity: Numeric): Instruction {
  return onLots({ kind: 'Release', value: { rwa, quantity } });
}

export function forceTransferRwa(
  rwa: RwaId,
  quantity: Numeric,
  destination: AccountId,
): Instruction {
  return onLots({ kind: 'ForceTransfer', value: { rwa, quantity, destination } });
}

/** It replaces all of them, so a control that is left out is off. */
export function setRwaControls(rwa: RwaId, controls: Partial<RwaControls>): Instruction {
  const value = { rwa, controls: { ...NO_RWA_CONTROLS, ...controls } };
  return onLots({ kind: 'SetControls', value });
}
