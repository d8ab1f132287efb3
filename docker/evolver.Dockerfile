# In a clone: docker build -f docker/evolver.Dockerfile -t acb-evolver .
# The jail needs three options of docker run. They are listed in docs/operators/jail.md.
FROM golang:1.26-bookworm AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
RUN CGO_ENABLED=0 go build -trimpath -ldflags=-s -o /acb ./cmd/acb

# Debian's own Node is too old for the kit.
FROM node:22-bookworm-slim AS node
RUN npm install --global --prefix /opt/typescript typescript@7.1.2

# This image has Go, and the C compiler that Rust links with.
FROM golang:1.26-bookworm
RUN apt-get update \
 && apt-get install --yes --no-install-recommends \
      bubblewrap tini python3 php-cli default-jdk-headless rustc libstd-rust-dev-wasm32 lld-14 \
 && rm -rf /var/lib/apt/lists/* \
 && install --directory --mode 1777 /data
COPY --from=node /usr/local/bin/node /usr/local/bin/node
COPY --from=node /opt/typescript /opt/typescript
COPY --from=build /acb /usr/local/bin/acb
# The caches are in /data, so that they are kept after the container ends and any --user can write to them.
ENV ACB_TSC=/opt/typescript/bin/tsc HOME=/data XDG_CACHE_HOME=/data/cache
USER 1000:1000
WORKDIR /data
VOLUME /data
# A jail that is killed can leave orphan processes. tini waits for them, which acb as process 1 would not do.
ENTRYPOINT ["tini", "--", "acb", "evolve"]
