#!/usr/bin/env bash
# Cube's native server against the real socket.io-client 2
source scripts/lib.sh
need go node npm
client=internal/native/clienttest
npm_install "$client"

build=$(mktemp -d)
trap 'rm -rf "$build"' EXIT
go build -o "$build/acb" ./cmd/acb

cd "$client"
node_modules/.bin/biome ci --error-on-warnings .
ACB="$build/acb" node --test cube.test.mjs
