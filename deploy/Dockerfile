# From the repository's root: docker build -f deploy/Dockerfile -t iroha-ts:0.1.0 .

FROM node:24-bookworm-slim AS build
WORKDIR /src
COPY . .
RUN npm ci --include=dev --include=optional --loglevel=error && npm run build
RUN node scripts/stage-image.js /staged

FROM node:24-bookworm-slim
COPY --from=build /staged /opt/iroha
# Compose keeps keys and the planes' bytes in volumes here, which take their owner from this folder.
RUN install -d -o 1000 -g 1000 -m 0750 /var/lib/iroha
ENV PATH=/opt/iroha/bin:$PATH
ENV NODE_ENV=production
# A larger young generation spares most short-lived objects a copy.
ENV NODE_OPTIONS=--max-semi-space-size=64
# Shows that the programs load, and saves their compiled code, which a read-only root could not.
RUN irohad --help && iroha --help && iroha-deploy --help
# Each set of flags needs code of its own, and these are the planes'.
RUN NODE_OPTIONS=--max-semi-space-size=16 irohad --help
# Kubernetes can check that a user is not root only if it is a number.
USER 1000:1000
EXPOSE 8080 1337 1338 5353 5353/udp
ENTRYPOINT []
CMD ["irohad"]
