# shellcheck shell=bash
# Says whether a tool can be used on this machine.

# is_installed TOOL also tries the tools that can be on the PATH and still not work: rustup, pyenv and
# macOS put placeholders there, Debian's Python may lack venv, and a kernel may forbid bubblewrap.
is_installed() {
  case $1 in
    node) node -e 'const [a, b] = process.versions.node.split(".").map(Number); process.exit(a * 1000 + b >= 20019 ? 0 : 1)' ;;
    python3 | rustc | cargo | cargo-clippy | rustfmt | java | javac | php) "$1" --version ;;
    python3-venv) python3 -c 'import ensurepip, venv' ;;
    rust-wasm) has_rust_target rustc wasm32-wasip1 || has_rust_target /usr/bin/rustc wasm32-wasi ;;
    bwrap) bwrap --unshare-all --ro-bind / / true ;;
    git) git rev-parse HEAD ;;
    /*) [ -e "$1" ] ;;
    *) command -v "$1" ;;
  esac >/dev/null 2>&1
}

has_rust_target() { [ -d "$("$1" --print target-libdir --target "$2")" ]; }

# describe_tool TOOL names what to install.
describe_tool() {
  case $1 in
    node) echo "Node.js 20.19 or later" ;;
    cc) echo "a C compiler (cc)" ;;
    python3-venv) echo "Python 3 with its venv module (python3-venv on Debian)" ;;
    cargo-clippy | rustfmt) echo "${1#cargo-} (rustup component add ${1#cargo-})" ;;
    rust-wasm) echo "Rust with a WebAssembly target (rustup target add wasm32-wasip1)" ;;
    bwrap) echo "bubblewrap, and a kernel that allows it user namespaces" ;;
    git) echo "git, and a clone that has its history" ;;
    *) echo "$1" ;;
  esac
}
