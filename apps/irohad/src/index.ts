export { PEER_SERVICES, selectServices } from './peer-services.js';
