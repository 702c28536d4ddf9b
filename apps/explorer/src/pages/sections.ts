// The explorer's pages, in the order of its menu.
import type { ComponentType } from 'react';
import type { IdProps } from '../parts/object-page.js';
import { AccountPage, AccountsPage } from './accounts.js';
import { AppPage, AppsPage } from './apps.js';
import { AssetPage, AssetsPage } from './assets.js';
import { BlockPage, BlocksPage } from './blocks.js';
import { ContractPage, ContractsPage } from './contracts.js';
import { DomainPage, DomainsPage } from './domains.js';
import { EscrowPage, EscrowsPage } from './escrows.js';
import { HomePage } from './home/home.js';
import { NftPage, NftsPage } from './nfts.js';
import { PeerPage, PeersPage } from './peers.js';
import { RolePage, RolesPage } from './roles.js';
import { RwaPage, RwasPage } from './rwas.js';
import { SitePage, SitesPage } from './sites.js';
import { TransactionPage } from './transaction.js';
import { TransactionsPage } from './transactions.js';
import { TriggerPage, TriggersPage } from './triggers.js';

export interface Section {
  readonly path: string;
  readonly title: string;
  readonly List: ComponentType;
  readonly One?: ComponentType<IdProps>;
  /** What a search calls its objects, where that is not its path. */
  readonly kind?: string;
}

export const MENU: Readonly<Record<string, readonly Section[]>> = {
  Chain: [
    { path: '', title: 'Overview', List: HomePage },
    { path: 'blocks', title: 'Blocks', List: BlocksPage, One: BlockPage },
    { path: 'transactions', title: 'Transactions', List: TransactionsPage, One: TransactionPage },
    { path: 'peers', title: 'Peers', List: PeersPage, One: PeerPage },
  ],
  Ledger: [
    { path: 'accounts', title: 'Accounts', List: AccountsPage, One: AccountPage },
    { path: 'domains', title: 'Domains', List: DomainsPage, One: DomainPage },
    { path: 'assets', title: 'Assets', List: AssetsPage, One: AssetPage, kind: 'definitions' },
    { path: 'nfts', title: 'NFTs', List: NftsPage, One: NftPage },
    { path: 'rwas', title: 'RWAs', List: RwasPage, One: RwaPage },
    { path: 'escrows', title: 'Escrows', List: EscrowsPage, One: EscrowPage },
    { path: 'roles', title: 'Roles', List: RolesPage, One: RolePage },
  ],
  Programs: [
    { path: 'triggers', title: 'Triggers', List: TriggersPage, One: TriggerPage },
    { path: 'contracts', title: 'Contracts', List: ContractsPage, One: ContractPage },
    { path: 'sites', title: 'Sites', List: SitesPage, One: SitePage, kind: 'names' },
    { path: 'apps', title: 'Apps', List: AppsPage, One: AppPage, kind: 'soracloud_apps' },
  ],
};

export const SECTIONS: readonly Section[] = Object.values(MENU).flat();

export function sectionOfKind(kind: string): Section | undefined {
  return SECTIONS.find((section) => (section.kind ?? section.path) === kind);
}
