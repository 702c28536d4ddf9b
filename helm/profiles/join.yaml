# One validator in a network that others founded. Also set `chain`, `network.trustedPeers` and the
# `publicAddress` of sumeragi, sorafs and da, and put their signed genesis in the Secret named here.
# Turn off a plane that the network does not use.
validators: 1

genesis:
  existingSecret: iroha-genesis

network:
  otherValidators: 3

sumeragi:
  expose: { enabled: true }
sorafs:
  expose: { enabled: true }
  storage: { size: 200Gi }
da:
  expose: { enabled: true }
  storage: { size: 200Gi }

torii:
  replicas: 2
postgres:
  storage: { size: 200Gi }
