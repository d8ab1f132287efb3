#!/usr/bin/env bash
# The README's run command: the ladder comes first, and the sandbox follows, fails or is left out
source scripts/lib.sh
need go node npm curl

work=$(mktemp -d) server=
trap '[ -z "$server" ] || { kill "$server" && wait "$server"; } || true; rm -rf "$work"' EXIT
project=$PWD
fail() { echo "FAILED: $*" >&2 && cat "$case/log" >&2 && exit 1; }

# eventually WHAT COMMAND… waits up to ten minutes, which a first build may need.
eventually() {
  local what=$1
  shift
  for _ in {1..3000}; do
    "$@" && return
    [ -z "$server" ] || kill -0 "$server" || break
    sleep 0.2
  done
  fail "it never happened that $what"
}
serves() { curl -s --noproxy '*' -o "$case/page" "$(grep -o 'http://.*' "$case/out")$1" && grep -qaE "$2" "$case/page"; }
has_ended() { ! kill -0 "$1" 2>/dev/null; }
left_no_files() { [ -z "$(find "$case/tmp" -name status.json)" ]; }

# start NAME [TOOL…] runs scripts/run from a new folder, in which each TOOL is broken. Its go waits before
# a WebAssembly build until the file "continue" exists, and then exits with the code in that file, unless that is 0.
start() {
  echo "── $1"
  case=$(mktemp -d "$work/a folder XXXX")
  shift
  mkdir "$case/bin" "$case/tmp"
  cat >"$case/bin/go" <<END
#!/bin/sh
if [ "\$GOOS" = wasip1 ]; then
  echo \$\$ >"$case/waiting"
  until [ -s "$case/continue" ]; do sleep 0.1; done
  grep -q 0 "$case/continue" || { echo "the disk is full" >&2 && exit 1; }
fi
exec "$(command -v go)" "\$@"
END
  for tool in "$@"; do printf '#!/bin/sh\nexit 1\n' >"$case/bin/$tool"; done
  chmod +x "$case"/bin/*
  (cd "$case" && PATH=$case/bin:$PATH TMPDIR=$case/tmp exec "$project/scripts/run" --addr 127.0.0.1:0 >out 2>log) &
  server=$!
  eventually "the arena started" grep -qs http:// "$case/out"
  eventually "a match was played" serves /data/matches/index.json '"total":[1-9]'
  [ -f "$case/acb-data/arena.db" ] || fail "the data is not in the folder from which it was started"
}

stop() {
  kill "-$1" "$server"
  wait "$server" 2>/dev/null || [ "$1" = KILL ] || fail "the server did not stop cleanly"
  server=
  eventually "the copy of the sandbox was deleted" left_no_files
}

start "the ladder plays while the sandbox is built, and then the sandbox is served"
serves /sandbox/status.json preparing || fail "the sandbox is not shown as being prepared"
echo 0 >"$case/continue"
eventually "the sandbox was ready" serves /sandbox/status.json ready
serves /sandbox/main.js 'export ?\{[^}]*mount' || fail "the sandbox's script is not served"
stop TERM

start "a failed build is reported, and the ladder goes on"
echo 1 >"$case/continue"
eventually "the failure was published" serves /sandbox/status.json failed
eventually "the reason was printed" grep -q "the disk is full" "$case/log"
stop TERM

start "a killed server ends the build"
eventually "the build began" test -s "$case/waiting"
stop KILL
eventually "the build ended" has_ended "$(cat "$case/waiting")"

start "without Node the rest works" node
serves /sandbox/status.json no-node || fail "the page is not told that Node is missing"
grep -q "needs Node.js" "$case/log" || fail "the terminal does not say that Node is missing"
stop TERM
