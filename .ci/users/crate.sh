# Sourced by the scripts that build crates outside the checkout, as ll1's users would.
source "$(dirname "${BASH_SOURCE[0]}")/../workspace.sh"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export CARGO_TARGET_DIR=$checkout/target

# new_crate NAME EDITION SOURCE ROOT_FILE, with the rest of the manifest on standard input
new_crate() {
  mkdir -p "$scratch/$1/src"
  { printf '[package]\nname = "%s"\nedition = "%s"\n\n' "$1" "$2"; cat; } > "$scratch/$1/Cargo.toml"
  cp "$checkout/.ci/users/$3" "$scratch/$1/src/$4"
  cp "$checkout/Cargo.lock" "$scratch/$1"
  cd "$scratch/$1"
}
