import { QueryClient, QueryClientProvider } from '@tanstack/react-query';
import { createRoot } from 'react-dom/client';
import { PeerProvider } from './chain/peer.js';
import { Shell } from './shell/shell.js';

// A browser that says it is offline can still reach a peer on its own machine.
const queries = new QueryClient({
  defaultOptions: {
    queries: { networkMode: 'always', retry: false, structuralSharing: false, gcTime: 60_000 },
  },
});

createRoot(document.getElementById('app') as HTMLElement).render(
  <QueryClientProvider client={queries}>
    <PeerProvider>
      <Shell />
    </PeerProvider>
  </QueryClientProvider>,
);
