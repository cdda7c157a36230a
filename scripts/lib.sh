# shellcheck shell=bash
# What the scripts share. Sourcing it changes to the project's root.

set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

say() {
  printf '== %s\n' "$*"
}

die() {
  printf 'error: %s\n' "$*" >&2
  exit 1
}

# Installs those of the given Debian packages that are missing.
need_packages() {
  if ! command -v apt-get >/dev/null; then
    say "This system has no apt-get. Going on as if it had the like of: $*"
    return
  fi
  local package missing=() as_root=()
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  ((EUID == 0)) || as_root=(sudo)
  say "Installing with apt-get: ${missing[*]}"
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

# Debian's own Rust is too old, so it is not installed from here.
need_rust() {
  command -v cargo >/dev/null || PATH="${CARGO_HOME:-$HOME/.cargo}/bin:$PATH"
  command -v cargo >/dev/null || die "Rust is missing. Install it with rustup (https://rustup.rs) and run this again."
  command -v cc >/dev/null || need_packages gcc libc6-dev
}

# Installs pinned Python packages in an environment of the given name under build/, and puts that on the path.
need_python_packages() {
  local environment="$PWD/build/python/$1"
  shift
  if [[ $(cat "$environment/installed" 2>/dev/null) != "$*" ]]; then
    python3 -c 'import ensurepip' 2>/dev/null || need_packages python3 python3-venv
    say "Installing with pip in $environment: $*"
    python3 -m venv --clear "$environment"
    "$environment/bin/pip" install --quiet --disable-pip-version-check "$@"
    echo "$*" >"$environment/installed"
  fi
  PATH="$environment/bin:$PATH"
}

build_library() {
  need_rust
  need_packages cmake make
  say "Building the library in build/pd/gomax"
  cmake -B build --log-level=WARNING >/dev/null
  cmake --build build
}
