# shellcheck shell=bash
# Installs what the other scripts need. Each step returns at once when there is nothing to do.

cd "$(dirname "${BASH_SOURCE[0]}")/../.." || exit
PATH="$PATH:${CARGO_HOME:-$HOME/.cargo}/bin:$PWD/node_modules/.bin"

say() { printf '\033[1m==> %s\033[0m\n' "$*" >&2; }
has() { command -v "$1" >/dev/null; }
fail() {
  printf 'error: %s\n' "$*" >&2
  exit 1
}

debian_install() {
  has apt-get || fail "Install these with your package manager, then run this again: $*"
  local root=()
  [ "$(id -u)" = 0 ] || root=(sudo)
  say "Installing $*"
  "${root[@]}" apt-get update -qq
  # --no-remove: rustc-web conflicts with Debian's rustc and rustup, which are not ours to remove.
  "${root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-remove --no-install-recommends "$@" >/dev/null
}

need_rust() {
  has cargo || fail "Rust is missing. Install it from https://rustup.rs and run this again."
  has cc || debian_install build-essential
}

need_rust_linters() {
  { cargo clippy --version && cargo fmt --version; } >/dev/null 2>&1 ||
    rustup component add clippy rustfmt
}

need_node_packages() {
  has npm || fail "Node.js is missing. Install version 20.19 or later and run this again."
  cmp -s package-lock.json node_modules/.installed-lock && return
  say "Installing npm packages"
  # Without scripts, since the package's own `prepare` is what may have called this.
  npm ci --ignore-scripts --include=dev --no-audit --no-fund
  cp package-lock.json node_modules/.installed-lock
}

# Sets CHROMIUM to the browser that tests and benchmarks drive; empty means Playwright's own.
need_chromium() {
  local name
  for name in "${CHROMIUM:-}" chromium chromium-browser google-chrome; do
    if has "$name"; then
      CHROMIUM=$(command -v "$name")
      export CHROMIUM
      return
    fi
  done
  if grep -qs '^ID=debian' /etc/os-release; then
    debian_install chromium fonts-dejavu-core
    export CHROMIUM=/usr/bin/chromium
  else
    playwright install --with-deps chromium
  fi
}

# As need_chromium, but prefers the build without windows, in which a new page costs far less.
need_headless_chromium() {
  has "${CHROMIUM:-}" || has chromium-headless-shell || ! grep -qs '^ID=debian' /etc/os-release ||
    debian_install chromium-headless-shell fonts-dejavu-core
  has "${CHROMIUM:-}" || CHROMIUM=chromium-headless-shell
  need_chromium
}

# Sets FIREFOX. Without one, its test says that it was skipped.
need_firefox() {
  has "${FIREFOX:-}" || has firefox-esr || has firefox || ! grep -qs '^ID=debian' /etc/os-release ||
    debian_install firefox-esr
  FIREFOX=$(command -v "${FIREFOX:-}" firefox-esr firefox | head -1) || true
  export FIREFOX
}

# need_python NAME: a virtual environment in target/NAME with scripts/lib/NAME.txt installed.
need_python() {
  local environment=target/$1 requirements=scripts/lib/$1.txt
  cmp -s "$requirements" "$environment/installed.txt" && return
  python3 -c 'import ensurepip' 2>/dev/null || debian_install python3-venv
  say "Installing Python packages from $requirements"
  python3 -m venv "$environment"
  "$environment/bin/pip" install --quiet --requirement "$requirements"
  cp "$requirements" "$environment/installed.txt"
}
