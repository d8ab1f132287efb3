#!/usr/bin/env bash
# This machine's archive, unpacked elsewhere: its files, its ladder and sandbox, and completion in three shells
source scripts/lib.sh
bash_completion=/usr/share/bash-completion/bash_completion
need go node npm curl script sha256sum timeout zsh fish $bash_completion

work=$(mktemp -d) server=
trap '[ -z "$server" ] || { kill "$server" && wait "$server"; } || true; rm -rf "$work"' EXIT
fail() { echo "FAILED: $*" >&2 && exit 1; }
has() { grep -qF -- "$2" "$1" || fail "$1 lacks '$2'"; }

scripts/build --keep-paths --out "$work/dist" host
commit=$(git rev-parse HEAD 2>/dev/null || true)
mkdir "$work/unpacked" "$work/home"
(cd "$work/dist" && sha256sum --check --quiet SHA256SUMS)
tar -xzf "$work"/dist/acb-*.tar.gz -C "$work/unpacked" --strip-components 1
cd "$work/unpacked"
has LICENSE MIT
has README.md docs/images/viewer.png
[ -s docs/images/viewer.png ] || fail "the README's picture is missing"
has completions/acb.ps1 Register-ArgumentCompleter
for notice in modernc.org/sqlite "The Go Authors" mediabunny "Mozilla Public License Version 2.0" monaco-editor "PYTHON SOFTWARE FOUNDATION"; do
  has THIRD-PARTY-NOTICES.txt "$notice"
done

cd "$work/home"
alone=(env -i "HOME=$PWD" "PATH=$work/unpacked")
"${alone[@]}" acb version --json >said
has said '"sandbox":true'
has said "$commit"

"${alone[@]}" acb serve --addr 127.0.0.1:0 >served 2>log &
server=$!
# serves PATH TEXT waits for the arena to have it.
serves() {
  for _ in {1..600}; do
    curl -s --noproxy '*' -o page "$(grep -o 'http://.*' served)$1" && grep -qaE "$2" page && return
    kill -0 "$server" || break
    sleep 0.2
  done
  fail "$1 never had $2. The log: $(cat log)"
}
serves / "AI Code Battle"
serves /sandbox/main.js "export ?\{[^}]*mount"
serves /data/matches/index.json '"total":[1-9]'
match=$(grep -o 'm_[0-9a-f]\{8,\}' page | sed -n 1p)
"${alone[@]}" acb replay verify "acb-data/public/replays/$match.json.gz"
kill "$server" && wait "$server" && server=

# Each is what is typed before Tab, and the line afterwards.
completed=(
  "acb repl|acb replay"
  "acb replay ver|acb replay verify"
  "acb play --tur|acb play --turns"
  "acb duel swarm gat|acb duel swarm gatherer"
  "acb play --game li|acb play --game life"
  "acb play --game=cube sap|acb play --game=cube sapper"
  "acb play --game chase --map warr|acb play --game chase --map warren"
  "acb play --set spa|acb play --set spawn_cost="
  "acb new typ|acb new typescript"
  "acb replay view las|acb replay view last.json.gz"
  "acb play my|acb play mybot.wasm"
)
touch last.json.gz mybot.wasm
# completes SHELL SETUP types into a real terminal. Ctrl-A and Ctrl-E make each line one that is echoed, not run.
completes() {
  {
    printf '%s\r' "$2"
    for line in "${completed[@]}"; do printf '%s\t\001echo \005 >>got\r' "${line%|*}"; done
    printf 'exit\r'
  } | env -i "HOME=$PWD" "PATH=$work/unpacked:$PATH" TERM=vt100 timeout 120 script -qc "$1" /dev/null >screen
  printf '%s\n' "${completed[@]#*|}" | diff - got || fail "completion in $1"
  rm got
  echo "Completion works in ${1%% *}."
}
scripts=$work/unpacked/completions
completes "bash --norc" "source $bash_completion; source $scripts/acb.bash"
completes "zsh -f" "bindkey -e; fpath+=($scripts); autoload compinit; compinit -u -D"
completes "fish --no-config" "source $scripts/acb.fish"
