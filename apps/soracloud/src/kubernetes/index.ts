export { createKubernetesDriver } from './kubernetes-driver.js';
export { kubernetesSection } from './settings.js';
